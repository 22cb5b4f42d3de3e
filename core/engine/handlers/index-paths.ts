// Indexes some paths to the end, and reports what happened to each file.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { filesUnder } from '../../library/files.ts';
import { clearFailures, isComplete, type Progress, progressOf } from '../../library/progress.ts';
import { addRoot } from '../../library/roots.ts';
import { findVideos } from '../../library/videos.ts';
import type { Failure, IndexReport } from '../contract/videos.ts';
import type { Workspace } from '../workspace.ts';

async function addRoots({ library: { database } }: Workspace, paths: string[]): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const path of paths) {
    const known = filesUnder(database, path).length > 0;
    if (await stat(path).catch(() => null)) addRoot(database, path);
    else {
      const kept = known ? ' Its footage stays searchable, marked offline.' : '';
      failures.push({
        path,
        error: `Could not index "${path}": it does not exist. Check the path, and that its drive is connected.${kept}`,
      });
    }
  }
  return failures;
}

export async function indexPaths(workspace: Workspace, paths: string[], rate?: number): Promise<IndexReport> {
  const { library, scheduler, scanner } = workspace;
  const { database } = library;
  const progress = (videoId: number): Progress => progressOf(database, library.pending ?? library.active!, videoId);
  const framesBefore = scheduler.framesEmbedded;
  const failures = await addRoots(workspace, paths);

  // What failed before is read again: the cause may have been mended.
  const failed = paths.flatMap((under) => findVideos(database, { under, state: 'failed' }).videos);
  for (const store of library.stores)
    clearFailures(
      database,
      store,
      failed.map(({ id }) => id),
    );
  const worked = new Set<number>();
  const take = (ids: number[]): void => {
    const unfinished = ids.filter((id) => !isComplete(progress(id)));
    for (const id of unfinished) worked.add(id);
    workspace.enqueue(unfinished, rate);
  };
  scheduler.resume();
  const { problems } = await scanner.scan(paths, {
    patient: false,
    suspect: new Set(failed.map(({ path }) => path)),
    onVideos: take,
  });
  const files = (): Map<string, number> =>
    new Map(
      paths
        .flatMap((path) => filesUnder(database, path))
        .filter(({ online }) => online)
        .map(({ path, videoId }) => [path, videoId]),
    );
  take([...files().values()]);
  if (library.pending) workspace.enqueue();
  await scheduler.drained();
  if (workspace.signal.aborted)
    throw new ReelseekError('cancelled', 'Indexing was stopped. It resumes from here the next time.');
  await workspace.switchModelIfReady();
  // Even with nothing new, this replaces a snapshot that is missing or damaged.
  workspace.graph.follow();

  const report: IndexReport = {
    indexed: 0,
    unchanged: 0,
    failed: 0,
    framesEmbedded: scheduler.framesEmbedded - framesBefore,
    failures: [...failures, ...problems],
    notes: [],
  };
  for (const [path, videoId] of files()) {
    const state = progress(videoId);
    if (!isComplete(state)) {
      report.failures.push({
        path,
        error:
          state.error ?? `Could not finish "${basename(path)}": it changed while it was being read. Index it again.`,
      });
    } else if (worked.delete(videoId)) {
      report.indexed++;
      if (state.note) report.notes.push({ path, note: state.note });
    } else report.unchanged++;
  }
  return { ...report, failed: report.failures.length };
}
