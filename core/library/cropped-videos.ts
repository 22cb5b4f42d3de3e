// The videos that were indexed under catalogue format 1, which kept nothing of what a model's crop leaves out.
import type { Database } from './database.ts';
import type { Store } from './stores.ts';

export interface CroppedVideo {
  id: number;
  width: number;
  height: number;
  duration: number;
  seekable: boolean;
  rate: number;
  /** Spans. */
  total: number;
}

/** The finished, online videos whose spans all have numbers below this one. */
export function videosWithSpansBelow(database: Database, store: Store, spanNumber: number): CroppedVideo[] {
  const sql = `select id, width, height, duration, info ->> 'seekable' as seekable, rate, total
    from videos join progress on video_id = id
    where store_id = ? and online and error is null and done >= total and frames > 0 and not exists (
      select 1 from spans where spans.video_id = id and spans.store_id = progress.store_id and place >= ?)`;
  return database
    .all<CroppedVideo>(sql, store.id, spanNumber)
    .map((row) => ({ ...row, seekable: Boolean(row.seekable) }));
}
