import { resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where settings, downloaded models and the default library live. `REELSEEK_HOME` moves all three. */
export function dataHome(): string {
  return resolve(process.env.REELSEEK_HOME || envPaths('Reelseek', { suffix: '' }).data);
}
