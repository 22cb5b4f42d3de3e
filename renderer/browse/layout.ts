// Lays the library out as rows of tiles under their months.
import type { Month } from '../../core/engine/contract/facts.ts';
import { fitCards } from '../search/grid-rows.ts';

/** In pixels. browse.css has the same gap and heading. */
const TILE = { narrowest: 176, gap: 12, caption: 54, heading: 48 };

/** It shows the videos from `first` up to `end`, by their positions in the whole order. */
export interface Row {
  first: number;
  end: number;
  month: Month;
  opensMonth: boolean;
  height: number;
}

export interface Layout {
  videoIds: number[];
  columns: number;
  rows: Row[];
  /** Each year's first row, the newest first. */
  years: { year: string; row: number; count: number }[];
}

export function layOut(months: readonly Month[], width: number): Layout {
  const { columns, height } = fitCards(width, TILE);
  const rows: Row[] = [];
  const years: Layout['years'] = [];
  for (const month of months) {
    const start = rows.at(-1)?.end ?? 0;
    const end = start + month.videoIds.length;
    const year = month.month.slice(0, 4);
    if (years.at(-1)?.year !== year) years.push({ year, row: rows.length, count: 0 });
    years.at(-1)!.count += end - start;
    for (let first = start; first < end; first += columns) {
      const opensMonth = first === start;
      const heading = opensMonth ? TILE.heading : 0;
      rows.push({ first, end: Math.min(end, first + columns), month, opensMonth, height: height + heading });
    }
  }
  return { videoIds: months.flatMap(({ videoIds }) => videoIds), columns, rows, years };
}

/** Page Down leads to the next month, and Page Up to the start of this one or the one before. */
export function moveByMonth({ rows }: Layout, index: number, key: string): number | undefined {
  if (key === 'PageDown') return rows.find(({ first, opensMonth }) => opensMonth && first > index)?.first ?? index;
  if (key === 'PageUp') return rows.findLast(({ first, opensMonth }) => opensMonth && first < index)?.first ?? index;
  return undefined;
}
