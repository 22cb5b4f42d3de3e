// Forgetting footage, and returning the space that it took.
import { ReelseekError } from '../../base/errors.ts';
import { differOnlyInSpelling, truePaths } from '../../base/true-path.ts';
import { compact, countDeadRows } from '../../library/compact.ts';
import type { Database } from '../../library/database.ts';
import { dropEmptyDrives } from '../../library/drives.ts';
import { dropOrphans, fileAt, type FileRecord, filesOf, filesOnDrive, filesUnder } from '../../library/files.ts';
import { forgetFiles, hasFilesUnder } from '../../library/files.ts';
import type { Library } from '../../library/library.ts';
import { listRoots, removeRoot } from '../../library/roots.ts';
import { dropAbandonedRoots } from '../scan/moves.ts';
import { isPresent } from '../scan/presence.ts';
import { describeShelf } from '../scan/shelf.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

/** After a removal, the log is compacted once this share of it is dead. */
const DEAD_SHARE = 0.2;
const LOOKED_FOR_AT_ONCE = 100;

async function compactNow(workspace: Workspace): Promise<number> {
  const reclaimed = await compact(workspace.library);
  if (reclaimed > 0) await workspace.afterNewRows();
  return reclaimed;
}

/** Where a path names a file that is there, other cards' videos of that name are not meant. */
function filesAt(database: Database, path: string): FileRecord[] {
  const named = fileAt(database, path);
  return named?.online ? [named] : filesUnder(database, path);
}

/** A path on a drive that is not connected cannot be spelled from the disk, so it is spelled as the library has it. */
function asStored(database: Database, path: string): string {
  const roots = listRoots(database).map((root) => root.path);
  if (hasFilesUnder(database, path) || roots.includes(path)) return path;
  const root = roots.find((root) => process.platform !== 'linux' && differOnlyInSpelling(root, path));
  if (root) return root;
  throw new ReelseekError('not-found', `Nothing at "${path}" is in the library. See what is with "reelseek list".`);
}

/** Just those that the shelf counts as offline, since that is what the user has agreed to. */
async function missingFrom(database: Database, driveId: number | null): Promise<FileRecord[]> {
  const drive = (await describeShelf(database)).find(({ id }) => id === driveId);
  if (!drive) throw new ReelseekError('not-found', 'That drive holds no footage of the library.');
  return filesOnDrive(database, driveId).filter(({ online }) => !online || !drive.connected);
}

/** The catalogue may be behind, so each file is looked for. */
async function offlineAmong(database: Database, files: readonly FileRecord[]): Promise<FileRecord[]> {
  const offline: FileRecord[] = [];
  for (let start = 0; start < files.length; start += LOOKED_FOR_AT_ONCE) {
    const some = files.slice(start, start + LOOKED_FOR_AT_ONCE);
    const present = await Promise.all(some.map((file) => isPresent(database, file)));
    offline.push(...some.filter((_, at) => !present[at]));
  }
  return offline;
}

function forget({ database, thumbnails }: Library, files: readonly FileRecord[], roots: readonly string[]): number {
  const dropped = database.transaction(() => {
    for (const path of roots) removeRoot(database, path);
    forgetFiles(database, files);
    return dropOrphans(database);
  });
  thumbnails.remove(dropped);
  return new Set(files.map(({ path, formerId }) => formerId ?? path)).size;
}

export function removalHandlers(workspace: Workspace): Handlers<'removePaths' | 'forgetOffline' | 'compact'> {
  const { library, scanner, safeguard, graph } = workspace;
  const { database } = library;

  async function remove(work: () => Promise<number>): Promise<{ removed: number }> {
    const removed = await scanner.betweenScans(work);
    dropEmptyDrives(database);
    graph.forgetRemoved();
    await workspace.settleTracks();
    workspace.facts.wake();
    safeguard.scrub();
    const store = library.active!;
    // The removal stands even if there is no room for the compacted copy.
    if (countDeadRows(library, store) > DEAD_SHARE * store.rows)
      await compactNow(workspace).catch(() => library.sweep());
    await workspace.switchModelIfReady();
    return { removed };
  }

  return {
    removePaths: ({ paths: given }) =>
      remove(async () => {
        const paths = (await truePaths(given)).map((path) => asStored(database, path));
        return forget(
          library,
          paths.flatMap((path) => filesAt(database, path)),
          paths,
        );
      }),

    forgetOffline: ({ driveId = null, videoIds }) =>
      remove(async () => {
        const known = videoIds?.flatMap((id) => filesOf(database, id)) ?? (await missingFrom(database, driveId));
        const files = await offlineAmong(database, known);
        const removed = forget(library, files, []);
        await dropAbandonedRoots(database, files);
        return removed;
      }),

    compact: async () => ({ reclaimedBytes: await compactNow(workspace) }),
  };
}
