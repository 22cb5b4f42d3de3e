// Forgetting footage, and returning the space that it took.
import { resolve } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { compact, countDeadRows } from '../../library/compact.ts';
import { dropOrphans, filesUnder, forgetFiles } from '../../library/files.ts';
import { listRoots, removeRoot } from '../../library/roots.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

/** After a removal, the log is compacted once this share of it is dead. */
const DEAD_SHARE = 0.2;

async function compactNow(workspace: Workspace): Promise<number> {
  const reclaimed = await compact(workspace.library);
  if (reclaimed > 0) await workspace.afterNewRows();
  return reclaimed;
}

function forget({ library: { database, thumbnails } }: Workspace, paths: string[]): number {
  const known = (path: string): boolean =>
    filesUnder(database, path).length > 0 || listRoots(database).some((root) => root.path === path);
  const unknown = paths.find((path) => !known(path));
  if (unknown)
    throw new ReelseekError(
      'not-found',
      `Nothing at "${unknown}" is in the library. See what is with "reelseek list".`,
    );
  const files = paths.flatMap((path) => filesUnder(database, path));
  const dropped = database.transaction(() => {
    for (const path of paths) removeRoot(database, path);
    forgetFiles(database, files);
    return dropOrphans(database);
  });
  thumbnails.remove(dropped);
  return new Set(files.map(({ path }) => path)).size;
}

export function removalHandlers(workspace: Workspace): Handlers<'removePaths' | 'compact'> {
  const { library, scanner, safeguard, graph } = workspace;
  return {
    async removePaths({ paths }) {
      const removed = await scanner.betweenScans(() =>
        forget(
          workspace,
          paths.map((path) => resolve(path)),
        ),
      );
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
    },

    compact: async () => ({ reclaimedBytes: await compactNow(workspace) }),
  };
}
