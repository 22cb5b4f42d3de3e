// The in and out points that a person gave to moments which are in no collection.
import type { Stretch } from '../base/stretches.ts';
import type { Database } from './database.ts';
import { notInLibrary } from './videos.ts';

export interface Trim {
  videoId: number;
  found: Stretch;
  /** Null takes the trim away. */
  trimmed: Stretch | null;
}

export function listTrims(database: Database): Trim[] {
  const sql = `select video_id as videoId, found_start as foundStart, found_end as foundEnd,
    start_time as start, end_time as end from trims`;
  return database
    .all<Stretch & { videoId: number; foundStart: number; foundEnd: number }>(sql)
    .map(({ videoId, foundStart, foundEnd, start, end }) => ({
      videoId,
      found: { start: foundStart, end: foundEnd },
      trimmed: { start, end },
    }));
}

export function setTrim(database: Database, { videoId, found, trimmed }: Trim): void {
  const moment = [videoId, found.start, found.end];
  if (!trimmed) {
    database.run('delete from trims where video_id = ? and found_start = ? and found_end = ?', ...moment);
    return;
  }
  const sql = 'insert or replace into trims select id, ?2, ?3, ?4, ?5 from videos where id = ?1';
  if (!database.run(sql, ...moment, trimmed.start, trimmed.end)) throw notInLibrary();
}
