// `npm run record-surface -- RELEASE [CHECKOUT]` records the surface of this checkout, or of another that is built.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { packageRoot } from '../../core/base/package-paths.ts';
import { readCommands, readMethodParameters } from './read-declared.ts';
import { readRunning } from './read-running.ts';
import { readTypes } from './read-types.ts';
import { writeRecord } from './records.ts';

const [release, folder = packageRoot] = process.argv.slice(2);
if (!release) throw new Error('Name the release: npm run record-surface -- RELEASE [CHECKOUT]');

const checkout = resolve(folder);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'reelseek-surface-')));
try {
  const commands = readCommands(checkout);
  const surface = {
    ...readTypes(checkout, scratch),
    methodParameters: await readMethodParameters(checkout),
    commands,
    ...(await readRunning(checkout, scratch, commands)),
  };
  console.log(`Wrote ${await writeRecord(release, surface)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
