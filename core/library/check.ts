// Reads everything that a library stores, and mends what can be mended.
import { setImmediate } from 'node:timers/promises';
import type { IdRange } from '../base/id-ranges.ts';
import { damagedCatalogue } from './catalogue.ts';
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

function checkCounts({ database }: Library): Finding[] {
  const [wrong] = database.column<number>(`select count(*) from progress where (done, frames) != ${SPAN_TOTALS}`);
  const repair = (): void => void database.run(`update progress set (done, frames) = ${SPAN_TOTALS}`);
  return wrong ? [{ description: `The frame counts of ${wrong} video(s) do not match what is stored.`, repair }] : [];
}

async function checkVectors(library: Library, store: Store): Promise<Finding[]> {
  const ranges: IdRange[] = [];
  let rows = 0;
  for (const { firstRow, count } of extentsOf(library.database, store)) {
    const { damaged } = library.logOf(store).readHalves(firstRow, count);
    if (damaged.length > 0) ranges.push([firstRow, firstRow + count]);
    rows += damaged.length;
    await setImmediate();
  }
  const description = `${rows} vector(s) of ${store.modelName} are damaged or missing. Their stretches of footage must be embedded again.`;
  return rows > 0 ? [{ description, repair: () => void dropSpansIn(library.database, store, ranges) }] : [];
}

export async function checkStorage(library: Library): Promise<Finding[]> {
  if (!library.database.isSound()) return [{ description: damagedCatalogue(library.folder).message }];
  const findings = checkCounts(library);
  for (const store of library.stores) findings.push(...(await checkVectors(library, store)));
  if (!library.thumbnails.isSound()) {
    findings.push({
      description: 'The thumbnails are damaged. They can be made again from the footage.',
      repair: () => library.thumbnails.discard(),
    });
  }
  return findings;
}
