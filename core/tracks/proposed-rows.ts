// Asks a track's table which rows may match. There is no limit on how many, so it asks for a window of ids at a time.
import { addTo } from '../base/maps.ts';
import { forEachInSlices } from '../base/slices.ts';
import type { Database } from '../library/database.ts';

/** A query of a table that has the columns `id`, `span_id` and `video_id`. */
export interface Proposal {
  table: string;
  /** Selects `id` and `video_id` of the rows that fit `$clue`, and has `inWindow` among its conditions. */
  sql: string;
}

interface IdWindow {
  first: number;
  last: number;
}

/** Even when every row of a window fits, the statement takes only some tens of milliseconds. */
const WINDOW_ROWS = 16_384;
/** With more videos than this, finding where their rows lie takes longer than reading every window. */
const FEW_VIDEOS = 1000;
/** Counting goes no further, as all that matters then is that the clue is common. */
const MOST_COUNTED = 10_000;

/** Numbers are bound as reals, and FTS5 seeks only to an integer. */
export function inWindow(idColumn: string): string {
  return `${idColumn} between cast($first as integer) and cast($last as integer)`;
}

function everyWindow(database: Database, table: string): IdWindow[] {
  const [lastId = 0] = database.column<number>(`select coalesce(max(id), 0) from ${table}`);
  return Array.from({ length: Math.ceil(lastId / WINDOW_ROWS) }, (_, at) => ({
    first: at * WINDOW_ROWS + 1,
    last: (at + 1) * WINDOW_ROWS,
  }));
}

async function windowsOf(database: Database, table: string, videoIds: ReadonlySet<number>): Promise<IdWindow[]> {
  const sql = `select (id - 1) / ${WINDOW_ROWS} as number, min(id) as first, max(id) as last from ${table}
    where span_id in (select id from track_spans where video_id = ?) group by 1`;
  const windows = new Map<number, IdWindow>();
  await forEachInSlices(videoIds, (videoId) => {
    for (const { number, first, last } of database.all<IdWindow & { number: number }>(sql, videoId)) {
      const known = windows.get(number) ?? { first, last };
      windows.set(number, { first: Math.min(first, known.first), last: Math.max(last, known.last) });
    }
  });
  return [...windows.values()].sort((a, b) => a.first - b.first);
}

/** The ids of all rows that fit the clue, by video. With `videoIds`, only in those videos. */
export async function proposedRows(
  database: Database,
  { table, sql }: Proposal,
  clue: string,
  videoIds?: ReadonlySet<number>,
): Promise<Map<number, number[]>> {
  const isFew = videoIds && videoIds.size <= FEW_VIDEOS;
  const windows = isFew ? await windowsOf(database, table, videoIds) : everyWindow(database, table);
  // Two arrays cross from SQLite several times as fast as an object for each row does.
  const asArrays = `select json_array(json_group_array(id), json_group_array(video_id)) from (${sql})`;
  const rows = new Map<number, number[]>();
  await forEachInSlices(windows, ({ first, last }) => {
    const [json] = database.column<string>(asArrays, { $clue: clue, $first: first, $last: last });
    const [ids, videos] = JSON.parse(json!) as [number[], number[]];
    for (const [at, videoId] of videos.entries())
      if (!videoIds || videoIds.has(videoId)) addTo(rows, videoId, ids[at]!);
  });
  return rows;
}

/** How many rows fit the clue, or some lower number if they are very many. */
export async function countRows(database: Database, { table, sql }: Proposal, clue: string): Promise<number> {
  let count = 0;
  await forEachInSlices(everyWindow(database, table), ({ first, last }) => {
    if (count >= MOST_COUNTED) return;
    count += database.column<number>(`select count(*) from (${sql})`, { $clue: clue, $first: first, $last: last })[0]!;
  });
  return count;
}
