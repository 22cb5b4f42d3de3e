import type { Database } from './database.ts';
import type { VideoRecord } from './videos.ts';

/** What the queue needs to know of a video to put it in order and to tell the time left. */
export type WaitingVideo = Pick<VideoRecord, 'id' | 'path' | 'size' | 'shotAt' | 'duration'>;

export function allVideoIds(database: Database): number[] {
  return database.ids('select id from videos');
}

/** The online videos that meet a condition on `videos`, among the given ones or among all. */
export function waitingVideos(
  database: Database,
  condition: string,
  values: Record<string, string | number>,
  among?: readonly number[],
): WaitingVideo[] {
  const chosen = among ? 'id in (select value from json_each($among))' : 'true';
  const sql = `select id, path, size, shot_at as shotAt, duration from videos where online and ${chosen} and ${condition}`;
  return database.all(sql, { ...values, ...(among && { $among: JSON.stringify(among) }) });
}
