// Reads everything that a library stores, and mends what can be mended.
import type { IdRange } from '../base/id-ranges.ts';
import { forEachInSlices } from '../base/slices.ts';
import type { Database } from './database.ts';
import type { Library } from './library.ts';
import { dropSpansIn, extentsOf } from './spans.ts';
import type { Store } from './stores.ts';

export interface Finding {
  description: string;
  /** Absent if nothing can be done. */
  repair?: () => Promise<void> | void;
}

const SPAN_TOTALS =
  '(select count(*), coalesce(sum(count), 0) from spans where spans.store_id = progress.store_id and spans.video_id = progress.video_id)';

/** The videos whose counts of spans and frames differ from what is stored. */
export function miscountedVideos(database: Database): number[] {
  return database.column(`select video_id from progress where (done, frames) != ${SPAN_TOTALS}`);
}

function checkCounts({ database }: Library, wrong: number[]): Finding[] {
  const sql = `update progress set (done, frames) = ${SPAN_TOTALS} where video_id in (select value from json_each(?))`;
  const repair = (): void => void database.run(sql, JSON.stringify(wrong));
  const description = `The frame counts of ${wrong.length} video(s) do not match what is stored.`;
  return wrong.length > 0 ? [{ description, repair }] : [];
}

async function checkVectors(library: Library, store: Store): Promise<Finding[]> {
  const ranges: IdRange[] = [];
  let rows = 0;
  await forEachInSlices(extentsOf(library.database, store), ({ firstRow, count }) => {
    const { damaged } = library.logOf(store).readHalves(firstRow, count);
    if (damaged.length > 0) ranges.push([firstRow, firstRow + count]);
    rows += damaged.length;
  });
  const description = `${rows} vector(s) of ${store.modelName} are damaged or missing. Their stretches of footage must be embedded again.`;
  return rows > 0 ? [{ description, repair: () => void dropSpansIn(library.database, store, ranges) }] : [];
}

/** For a library whose catalogue is sound. The caller makes the checks that are single long statements. */
export async function checkStorage(
  library: Library,
  { miscounted, areThumbnailsSound }: { miscounted: number[]; areThumbnailsSound: boolean },
): Promise<Finding[]> {
  const findings = checkCounts(library, miscounted);
  for (const store of library.stores) findings.push(...(await checkVectors(library, store)));
  if (!areThumbnailsSound) {
    findings.push({
      description: 'The thumbnails are damaged. They can be made again from the footage.',
      repair: () => library.thumbnails.discard(),
    });
  }
  return findings;
}
