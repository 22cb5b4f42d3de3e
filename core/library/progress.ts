// How far each video has come in a store.
import { type Database, pathIsUnder, under } from './database.ts';
import type { Store } from './stores.ts';

export interface Progress {
  /** Frames a second, fixed when the video is started. */
  rate: number | null;
  /** Spans. The total is null until the video is started. */
  total: number | null;
  done: number;
  frames: number;
  /** Workers that it has taken down since it last got anywhere. */
  crashes: number;
  error: string | null;
  note: string | null;
}

const UNSTARTED: Progress = { rate: null, total: null, done: 0, frames: 0, crashes: 0, error: null, note: null };
const JOIN = 'from videos left join progress on video_id = id and store_id = ?';
const UNFINISHED = 'error is null and (total is null or done < total)';

/** A condition on `videos`, with `$store` bound. */
export const PICTURES_UNFINISHED = `not exists (select 1 from progress where video_id = videos.id and store_id = $store
  and not (${UNFINISHED}))`;

export function progressOf(database: Database, store: Store, videoId: number): Progress {
  const sql =
    'select rate, total, done, frames, crashes, error, note from progress where store_id = ? and video_id = ?';
  return database.get<Progress>(sql, store.id, videoId) ?? UNSTARTED;
}

export function isComplete({ total, done, error }: Progress): boolean {
  return total !== null && done >= total && error === null;
}

export function updateProgress(database: Database, store: Store, videoId: number, changes: Partial<Progress>): void {
  const { rate, total, done, frames, crashes, error, note } = { ...progressOf(database, store, videoId), ...changes };
  const sql = 'insert or replace into progress values (?, ?, ?, ?, ?, ?, ?, ?, ?)';
  database.run(sql, store.id, videoId, rate, total, done, frames, crashes, error, note);
}

export function hasUnfinishedVideos(database: Database, store: Store): boolean {
  return database.get(`select 1 ${JOIN} where online and ${UNFINISHED} limit 1`, store.id) !== undefined;
}

/** The online files under some roots whose videos have failed or have work left. */
export function incompleteFiles(
  database: Database,
  store: Store,
  roots: string[],
): { path: string; videoId: number }[] {
  const sql = `select path, files.video_id as videoId
    from files left join progress on progress.video_id = files.video_id and store_id = $store
    where online and ${pathIsUnder('path')} and (error is not null or ${UNFINISHED}) order by path`;
  return roots.flatMap((root) => database.all(sql, { ...under(root), $store: store.id }));
}

export function failedVideos(database: Database, store: Store): number[] {
  return database.column('select video_id from progress where store_id = ? and error is not null', store.id);
}

/** Offline videos that are searchable in `active` and would not be in `pending`. */
export function strandedVideos(database: Database, active: Store, pending: Store): number {
  const searchable = 'select video_id from progress where store_id = ? and frames > 0';
  return database.column<number>(
    `select count(*) ${JOIN} where not online and ${UNFINISHED} and id in (${searchable})`,
    pending.id,
    active.id,
  )[0]!;
}

export function finishedCount(database: Database, store: Store): number {
  return database.column<number>(`select count(*) ${JOIN} where not (${UNFINISHED})`, store.id)[0]!;
}

/** Gives a failed video another chance. Spans that gave frames are kept. */
export function clearFailure(database: Database, store: Store, videoId: number): void {
  if (progressOf(database, store, videoId).error === null) return;
  database.transaction(() => {
    const emptied = database.run(
      'delete from spans where store_id = ? and video_id = ? and count = 0',
      store.id,
      videoId,
    );
    const done = progressOf(database, store, videoId).done - emptied;
    updateProgress(database, store, videoId, done > 0 ? { done, error: null, crashes: 0 } : UNSTARTED);
  });
}
