// The stored frames, as a search reads them.
import type { Library } from '../../library/library.ts';
import { extentsOf, spanAtRow, spansOf } from '../../library/spans.ts';
import type { Store } from '../../library/stores.ts';
import { TOLERANCE } from '../../media/decode.ts';
import { placesToSurvey, type Survey } from '../../search/relevance/calibration.ts';
import type { FrameSource } from '../../search/timeline.ts';
import type { Frame } from '../contract/search.ts';

/** `passing` gives the videos that pass the filters, if there are any. */
export function framesIn(library: Library, store: Store, passing: () => Iterable<number> | undefined): FrameSource {
  return {
    videoIds: () => passing() ?? library.database.column<number>('select id from videos'),
    videoOf: (row) => spanAtRow(library.database, store, row)?.videoId,
    runsOf: (videoId) => spansOf(library.database, store, videoId),
    read: (firstRow, count) => library.logOf(store).read(firstRow, count).vectors,
  };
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
    .flatMap(({ firstRow, times }) => Array.from(times, (at, place) => ({ at, row: firstRow + place })))
    .sort((a, b) => a.at - b.at);
  const latest = rows.findLast(({ at }) => at <= time + TOLERANCE) ?? rows[0];
  const showing = rows.find(({ at }) => at === latest?.at);
  const vector = showing && intactRow(library, store, showing.row);
  return vector && { vector, isExact: Math.abs(showing.at - time) <= 2 * TOLERANCE };
}

/** It goes by the order of playback, so it does not change when the log is compacted. */
export function surveyOf(library: Library, store: Store): Survey {
  const extents = extentsOf(library.database, store);
  const total = extents.reduce((sum, { count }) => sum + count, 0);
  let [at, before] = [0, 0];
  const frames = placesToSurvey(total).flatMap((place) => {
    while (place >= before + extents[at]!.count) before += extents[at++]!.count;
    return intactRow(library, store, extents[at]!.firstRow + place - before) ?? [];
  });
  return { frames, total };
}
