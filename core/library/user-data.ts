// What a person has made of a video, which cannot be worked out again: collected moments, names and a corrected date.
import type { Point } from '../base/orientation.ts';
import type { Database } from './database.ts';
import { copyCorrection } from './metadata/date-corrections.ts';

export function hasUserData(database: Database, videoId: number): boolean {
  const sql = `select 1 from collection_items where video_id = ?1
    union all select 1 from face_marks where video_id = ?1
    union all select 1 from date_corrections where fingerprint = (select fingerprint from videos where id = ?1)`;
  return database.get(sql, videoId) !== undefined;
}

/**
 * Hands it to another file of the same recording, in which each point of a frame lies at `turn` of it.
 * Returns whether faces were marked, which count only when the video is next read.
 */
export function handOver(database: Database, from: number, to: number, turn: (point: Point) => Point): boolean {
  database.run('update collection_items set video_id = ? where video_id = ?', to, from);
  copyCorrection(database, from, to);
  const marks = database.all<Point & { time: number; personId: number | null }>(
    'select time, x, y, person_id as personId from face_marks where video_id = ?',
    from,
  );
  for (const { time, personId, ...point } of marks) {
    const { x, y } = turn(point);
    database.run('insert or ignore into face_marks values (?, ?, ?, ?, ?)', to, time, x, y, personId);
  }
  return marks.length > 0;
}
