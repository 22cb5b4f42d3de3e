import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Finalisers run a little after the collection. */
const FINALISERS_MS = 50;

/**
 * Makes the databases that have been closed let go of their files. The binding does so only when their statements are
 * collected, and Windows neither renames nor deletes a file that is open.
 */
export async function releaseFiles(): Promise<void> {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  await setTimeout(FINALISERS_MS);
}
