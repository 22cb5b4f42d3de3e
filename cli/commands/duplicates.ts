import type { Command } from 'commander';
import { codeOf } from '../../core/base/errors.ts';
import type { DuplicateFile, DuplicateList } from '../../core/engine/contract/duplicates.ts';
import { counted, formatBytes } from '../../core/engine/contract/format.ts';
import { report, withEngine } from '../context.ts';
import { isInteractive, notice, table } from '../terminal.ts';

/** What has been found so far is then listed, with how much is left. */
const CANNOT_WRITE = ['library-locked', 'library-unwritable'];

async function compareAndList(command: Command): Promise<DuplicateList> {
  const known = await withEngine(command, { access: 'read' }, ({ api }) => api.listDuplicates());
  const due = known.waiting - known.waitingForOffline;
  if (due === 0) return known;
  try {
    return await withEngine(command, {}, async ({ api }) => {
      if (isInteractive()) notice(`Comparing ${counted(due, 'video')}. Ctrl-C keeps what is done.`);
      await api.findDuplicates();
      return api.listDuplicates();
    });
  } catch (error) {
    if (CANNOT_WRITE.includes(codeOf(error) ?? '')) return known;
    throw error;
  }
}

function rowOf({ path, bytes, width, height, offline }: DuplicateFile, rank: number): string[] {
  const size = width === null ? '' : `${width}×${height}`;
  return [rank === 0 ? 'best' : '  copy', size, formatBytes(bytes), offline ? `${path} (offline)` : path];
}

export function addDuplicatesCommand(program: Command): void {
  program
    .command('duplicates')
    .description('find the recordings that are in several files, such as a messenger’s copy; nothing is deleted')
    .action(async (_: unknown, command: Command) => {
      const { groups, waiting, waitingForOffline } = await compareAndList(command);
      const paths = groups.map(({ files }) => files.map(({ path }) => path));
      const lines = groups.length > 0 ? table(groups.flatMap(({ files }) => files.map(rowOf))) : ['No copies found.'];
      report(command, { groups: paths.map(([best, ...others]) => ({ best, others })) }, lines);
      const offline = waitingForOffline > 0 ? `, ${waitingForOffline} of them for footage that is offline` : '';
      if (waiting > 0) notice(`Still waiting to be compared: ${counted(waiting, 'video')}${offline}.`);
    });
}
