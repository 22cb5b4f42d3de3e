// Which frames of which videos a store's rows are.
import { gapsBetween, type IdRange, mergeRanges } from '../base/id-ranges.ts';
import type { Database } from './database.ts';
import type { Store } from './stores.ts';

export interface StoredSpan {
  videoId: number;
  /** Its number in the video's plan of spans. The catalogue calls it `place`. */
  spanNumber: number;
  firstRow: number;
  /** Each row's time in the video. */
  times: Float64Array;
  /** Until when the last frame stands. */
  end: number;
}

type SpanRow = Omit<StoredSpan, 'times'> & { times: Uint8Array };

const VIDEOS_PER_PAGE = 200;
const SELECT =
  'select video_id as videoId, place as spanNumber, first_row as firstRow, end_time as end, times from spans';

function fromRow(row: SpanRow): StoredSpan {
  return { ...row, times: new Float64Array(Uint8Array.from(row.times).buffer) };
}

export function spansOf(database: Database, store: Store, videoId: number): StoredSpan[] {
  return database
    .all<SpanRow>(`${SELECT} where store_id = ? and video_id = ? order by place`, store.id, videoId)
    .map(fromRow);
}

/** The times of a video's rows in the spans from one number up to another, in order. */
export function timesIn(
  database: Database,
  store: Store,
  videoId: number,
  numbers: readonly [number, number],
): number[] {
  const sql = `${SELECT} where store_id = ? and video_id = ? and place >= ? and place < ? order by place`;
  return database.all<SpanRow>(sql, store.id, videoId, ...numbers).flatMap((row) => [...fromRow(row).times]);
}

export function spanAtRow(database: Database, store: Store, row: number): StoredSpan | undefined {
  const sql = `${SELECT} where store_id = ? and first_row <= ? and count > 0 order by first_row desc limit 1`;
  const [span] = database.all<SpanRow>(sql, store.id, row).map(fromRow);
  return span && row < span.firstRow + span.times.length ? span : undefined;
}

export interface Extent {
  id: number;
  firstRow: number;
  count: number;
}

/** In the order of playback, video by video. They are read a few videos at a time, so other work may run in between. */
export function* extentsOf(database: Database, store: Store): Generator<Extent> {
  const firstAfter = 'select min(video_id) from spans where video_id >= ?';
  // The plus keeps SQLite from choosing the index by store, which would read all of the store for each page.
  const page = `select rowid as id, first_row as firstRow, count from spans
    where video_id >= ? and video_id < ? and +store_id = cast(? as integer) order by video_id, place`;
  for (let end = 0; ;) {
    const [start] = database.column<number | null>(firstAfter, end);
    if (!start) return;
    end = start + VIDEOS_PER_PAGE;
    yield* database.all<Extent>(page, start, end, store.id);
  }
}

/** The store's last rows that belong to a video, up to so many. */
export function latestRows(database: Database, store: Store, most: number): IdRange[] {
  const sql = `select first_row as firstRow, count from spans where store_id = ? and count > 0
    order by first_row desc limit ?`;
  const kept: IdRange[] = [];
  for (const { firstRow, count } of database.all<Omit<Extent, 'id'>>(sql, store.id, most)) {
    if (most > 0) kept.push([firstRow + Math.max(0, count - most), firstRow + count]);
    most -= count;
  }
  return mergeRanges(kept);
}

export function rangesOf(extents: readonly Omit<Extent, 'id'>[]): IdRange[] {
  return mergeRanges(extents.map(({ firstRow, count }) => [firstRow, firstRow + count]));
}

/** How many of a store's rows belong to a video. */
export function liveRows(database: Database, store: Store): number {
  return database.column<number>('select total(count) from spans where store_id = ?', store.id)[0]!;
}

/** The rows of removed videos. They stay in the log until it is compacted. */
export function deadRows(database: Database, store: Store): IdRange[] {
  if (liveRows(database, store) === store.rows) return [];
  // Two JSON values cross from SQLite many times faster than a row object for each span.
  const sql = `select json_group_array(first_row) as starts, json_group_array(count) as counts
    from spans where store_id = ?`;
  const lists = database.get<{ starts: string; counts: string }>(sql, store.id)!;
  const counts = JSON.parse(lists.counts) as number[];
  const ranges = (JSON.parse(lists.starts) as number[]).map((start, at): IdRange => [start, start + counts[at]!]);
  return gapsBetween(mergeRanges(ranges), store.rows);
}

/** Call inside a transaction, once the rows are safely in the log. */
export function addSpan(
  database: Database,
  store: Store,
  { videoId, spanNumber, firstRow, times, end }: StoredSpan,
): void {
  const bytes = new Uint8Array(times.buffer, times.byteOffset, times.byteLength);
  const sql = `insert into spans (store_id, video_id, place, first_row, next_row, count, end_time, times)
    values (?, ?, ?, ?, 0, ?, ?, coalesce(?, x''))`;
  database.run(sql, store.id, videoId, spanNumber, firstRow, times.length, end, bytes);
  database.run('update stores set rows = ? where id = ?', firstRow + times.length, store.id);
  const counted =
    'update progress set done = done + 1, frames = frames + ?, crashes = 0 where store_id = ? and video_id = ?';
  database.run(counted, times.length, store.id, videoId);
}

/** Forgets the spans that touch some rows, so that they are embedded again. Returns their videos. */
export function dropSpansIn(database: Database, store: Store, ranges: readonly IdRange[]): number[] {
  const sql =
    'delete from spans where store_id = ? and first_row + count > ? and first_row < ? returning video_id as videoId, count';
  return database.transaction(() => {
    const dropped = ranges.flatMap(([start, end]) =>
      database.all<{ videoId: number; count: number }>(sql, store.id, start, end),
    );
    for (const { videoId, count } of dropped) {
      database.run(
        'update progress set done = done - 1, frames = frames - ? where store_id = ? and video_id = ?',
        count,
        store.id,
        videoId,
      );
    }
    return [...new Set(dropped.map(({ videoId }) => videoId))];
  });
}
