// Indexes some paths to the end, and reports what happened to each file.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { isAtOrUnder, outermost } from '../../base/paths.ts';
import { countOnlineFiles, filesOf, hasFilesUnder, videosUnder } from '../../library/files.ts';
import type { Library } from '../../library/library.ts';
import { passedOverUnder } from '../../library/passed-over.ts';
import { clearFailures, failedVideos, incompleteFiles, isComplete, progressOf } from '../../library/progress.ts';
import { addRoot } from '../../library/roots.ts';
import { clearTrackFailures, trackFailures } from '../../library/tracks.ts';
import type { Failure, IndexReport } from '../contract/videos.ts';
import type { Parts } from '../wiring/parts.ts';

export type Needs = Pick<
  Parts,
  'library' | 'scanner' | 'scheduler' | 'facts' | 'tracks' | 'graph' | 'upkeep' | 'signal'
>;

async function addRoots({ database }: Library, paths: string[]): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const path of paths) {
    if (await stat(path).catch(() => null)) addRoot(database, path);
    else {
      const kept = hasFilesUnder(database, path) ? ' Its footage stays searchable, marked offline.' : '';
      failures.push({
        path,
        error: `Could not index "${path}": it does not exist. Check the path, and that its drive is connected.${kept}`,
      });
    }
  }
  return failures;
}

/** What failed before is read again, as its cause may have been mended. Returns its paths. */
function retryFailed(library: Library, paths: string[]): Set<string> {
  const { database } = library;
  const failed = failedVideos(database, library.working).flatMap((id) => filesOf(database, id));
  const wanted = failed.filter((file) => paths.some((path) => isAtOrUnder(file.path, path)));
  for (const store of library.stores)
    clearFailures(
      database,
      store,
      wanted.map(({ videoId }) => videoId),
    );
  return new Set(wanted.map(({ path }) => path));
}

/** A track that fails leaves the video searchable, so it is a note and not a failure. */
function trackNotes({ database }: Library): { videoId: number; note: string }[] {
  return trackFailures(database).map(({ videoId, track, error }) => ({
    videoId,
    note: `Its ${track} track is incomplete. ${error}`,
  }));
}

/** Those of the notes that are on videos at or under the paths. */
function notesUnder(
  { database }: Library,
  paths: string[],
  notes: { videoId: number; note: string }[],
): (IndexReport['notes'][number] & { videoId: number })[] {
  return notes.flatMap(({ videoId, note }) => {
    const file = filesOf(database, videoId).find(({ path }) => paths.some((root) => isAtOrUnder(path, root)));
    return file ? { videoId, path: file.path, note } : [];
  });
}

function reportOn(
  { database, working: store }: Library,
  paths: string[],
  worked: Set<number>,
): Omit<IndexReport, 'failed' | 'framesEmbedded' | 'passedOver'> {
  const failures = paths
    .flatMap((path) => incompleteFiles(database, store, path))
    .map(({ path, videoId }) => {
      const changed = `Could not finish "${basename(path)}": it changed while it was being read. Index it again.`;
      return { path, error: progressOf(database, store, videoId).error ?? changed };
    });
  const indexed = [...worked].flatMap((id) => {
    const file = filesOf(database, id).find(
      ({ path, online }) => online && paths.some((root) => isAtOrUnder(path, root)),
    );
    const progress = progressOf(database, store, id);
    return file && isComplete(progress) ? { path: file.path, note: progress.note } : [];
  });
  const files = paths.reduce((sum, path) => sum + countOnlineFiles(database, path), 0);
  const notes = indexed.flatMap(({ path, note }) => (note ? { path, note } : []));
  return { indexed: indexed.length, unchanged: files - indexed.length - failures.length, failures, notes };
}

async function indexToTheEnd(parts: Needs, given: string[], rate?: number): Promise<IndexReport> {
  const { library, scheduler, scanner, facts, graph, upkeep, signal } = parts;
  const framesBefore = scheduler.framesEmbedded;
  const missing = await addRoots(library, given);
  const paths = outermost(given);
  const worked = new Set<number>();
  const take = (ids: number[]): void => {
    const unfinished = ids.filter((id) => !isComplete(progressOf(library.database, library.working, id)));
    for (const id of unfinished) worked.add(id);
    upkeep.enqueue(ids, rate);
  };

  for (const { videoId } of notesUnder(library, paths, trackNotes(library)))
    clearTrackFailures(library.database, videoId);
  scheduler.resume();
  const { problems } = await scanner.scan(paths, {
    patient: false,
    suspect: retryFailed(library, paths),
    onVideos: take,
  });
  take(paths.flatMap((path) => incompleteFiles(library.database, library.working, path)).map(({ videoId }) => videoId));
  await facts.catchUp();
  upkeep.enqueue(library.pending ? undefined : paths.flatMap((path) => videosUnder(library.database, path)));
  await scheduler.drained();
  await scanner.settleSuccessions();
  await scheduler.drained();
  // In a few containers, only FFmpeg sees the date.
  await facts.catchUp();
  if (signal.aborted) throw new ReelseekError('cancelled', 'Indexing was stopped. It resumes from here the next time.');
  await upkeep.switchModelIfReady();
  await upkeep.settleTracks();
  // Even with nothing new, this replaces a snapshot that is missing or damaged.
  graph.follow();

  const { indexed, unchanged, notes, failures: own } = reportOn(library, paths, worked);
  const shortfalls = notesUnder(library, paths, [...trackNotes(library), ...facts.notes()]);
  const failures = [...missing, ...problems, ...own];
  return {
    indexed,
    unchanged,
    failed: failures.length,
    framesEmbedded: scheduler.framesEmbedded - framesBefore,
    failures,
    passedOver: paths
      .flatMap((path) => passedOverUnder(library.database, path))
      .map(({ path, reason }) => ({ path, reason })),
    notes: [...notes, ...shortfalls.map(({ path, note }) => ({ path, note }))],
  };
}

export async function indexPaths(parts: Needs, given: string[], rate?: number): Promise<IndexReport> {
  const { notebooks } = parts.scanner;
  const replacements: IndexReport['notes'] = [];
  notebooks.add(replacements);
  const report = await indexToTheEnd(parts, given, rate).finally(() => notebooks.delete(replacements));
  return { ...report, notes: [...report.notes, ...replacements] };
}
