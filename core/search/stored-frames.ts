// The stored frames, as a search reads them.
import type { Database } from '../library/database.ts';
import type { Library } from '../library/library.ts';
import { extentsOf, spanAtRow, spansOf } from '../library/spans.ts';
import type { Store } from '../library/stores.ts';
import { TOLERANCE } from '../media/decode.ts';
import { positionsToSurvey, type Survey } from './relevance/calibration.ts';
import type { FrameSource } from './timeline.ts';
import type { Frame } from '../engine/contract/search.ts';

/** What is searched. */
export interface Scope {
  database: Database;
  source: FrameSource;
  /** The videos that pass the filters, newest first, or undefined if there is no filter. */
  videoIds: ReadonlySet<number> | undefined;
}

export function scopeOf(library: Library, store: Store, passing: readonly number[] | null): Scope {
  const { database } = library;
  const source: FrameSource = {
    videoIds: () => passing ?? database.column<number>('select id from videos'),
    videoOf: (row) => spanAtRow(database, store, row)?.videoId,
    runsOf: (videoId) => spansOf(database, store, videoId),
    read: (firstRow, count) => library.logOf(store).read(firstRow, count).vectors,
  };
  return { database, source, videoIds: passing ? new Set(passing) : undefined };
}

function intactRow(library: Library, store: Store, row: number): Float32Array | undefined {
  const { vectors, damaged } = library.logOf(store).read(row, 1);
  return damaged.length === 0 ? vectors : undefined;
}

/** The stored frame that stands for a time. Of several rows, it takes the first, which is the middle of the picture. */
export function storedFrame(
  library: Library,
  store: Store,
  { videoId, time }: Frame,
): { vector: Float32Array; isExact: boolean } | undefined {
  const rows = spansOf(library.database, store, videoId)
    .flatMap(({ firstRow, times }) => Array.from(times, (at, offset) => ({ at, row: firstRow + offset })))
    .sort((a, b) => a.at - b.at);
  const latest = rows.findLast(({ at }) => at <= time + TOLERANCE) ?? rows[0];
  const showing = rows.find(({ at }) => at === latest?.at);
  const vector = showing && intactRow(library, store, showing.row);
  return vector && { vector, isExact: Math.abs(showing.at - time) <= 2 * TOLERANCE };
}

/** It goes by the order of playback, so it does not change when the log is compacted. */
export function surveyOf(library: Library, store: Store): Survey {
  const extents = [...extentsOf(library.database, store)];
  const total = extents.reduce((sum, { count }) => sum + count, 0);
  let extent = 0;
  let framesBefore = 0;
  const frames = positionsToSurvey(total).flatMap((position) => {
    for (; position >= framesBefore + extents[extent]!.count; extent++) framesBefore += extents[extent]!.count;
    return intactRow(library, store, extents[extent]!.firstRow + position - framesBefore) ?? [];
  });
  return { frames, total };
}
