// The stored frames, as a search reads them.
import { forEachInSlices } from '../base/slices.ts';
import type { Database } from '../library/database.ts';
import type { Library } from '../library/library.ts';
import { extentsOf, liveRows, spanAtRow, spansOf } from '../library/spans.ts';
import type { Store } from '../library/stores.ts';
import { allVideoIds } from '../library/waiting.ts';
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
    videoIds: () => passing ?? allVideoIds(database),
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
export async function surveyOf(library: Library, store: Store): Promise<Survey> {
  const total = liveRows(library.database, store);
  const positions = positionsToSurvey(total).reverse();
  const frames: Float32Array[] = [];
  let framesBefore = 0;
  await forEachInSlices(extentsOf(library.database, store), ({ firstRow, count }) => {
    while (positions.length > 0 && positions.at(-1)! < framesBefore + count) {
      const frame = intactRow(library, store, firstRow + positions.pop()! - framesBefore);
      if (frame) frames.push(frame);
    }
    framesBefore += count;
  });
  return { frames, total };
}
