// Lays the library out as full rows of tiles. A month begins wherever the one before it ends, under its heading.
import type { Month } from '../../core/engine/contract/facts.ts';
import { fitCards } from '../search/grid-rows.ts';

/** In pixels. browse.css has the same gap and heading. */
const TILE = { narrowest: 160, gap: 12, caption: 54, heading: 36 };
/** Beyond this many, tiles grow with the window. */
const MOST_COLUMNS = 9;

/** It shows the videos from `first` up to `end`, by their positions in the whole order. */
export interface Row {
  first: number;
  end: number;
  /** That of its first video. */
  month: Month;
  /** The months that begin in it, each with its first column and how many it has. */
  headings: { month: Month; column: number; span: number }[];
  height: number;
}

export interface Layout {
  videoIds: number[];
  columns: number;
  rows: Row[];
  /** The position of each month's first video. */
  monthStarts: number[];
  /** The newest first, each with the position of its first video. */
  years: { year: string; first: number; count: number }[];
}

export function layOut(months: readonly Month[], width: number): Layout {
  const narrowest = Math.max(TILE.narrowest, Math.floor(width / MOST_COLUMNS) - TILE.gap);
  const { columns, height } = fitCards(width, { ...TILE, narrowest });
  const videoIds = months.flatMap(({ videoIds }) => videoIds);
  const layout: Layout = { videoIds, columns, rows: [], monthStarts: [], years: [] };
  const { rows, monthStarts, years } = layout;
  let start = 0;
  for (const month of months) {
    const count = month.videoIds.length;
    const year = month.month.slice(0, 4);
    if (years.at(-1)?.year !== year) years.push({ year, first: start, count: 0 });
    years.at(-1)!.count += count;
    monthStarts.push(start);
    for (let first = rows.length * columns; first < start + count; first += columns)
      rows.push({ first, end: Math.min(videoIds.length, first + columns), month, headings: [], height });
    const row = rows[Math.floor(start / columns)]!;
    const column = start % columns;
    row.headings.push({ month, column, span: Math.min(count, columns - column) });
    row.height = height + TILE.heading;
    start += count;
  }
  return layout;
}

/** Page Down leads to the next month, and Page Up to the start of this one or the one before. */
export function moveByMonth({ monthStarts }: Layout, index: number, key: string): number | undefined {
  if (key === 'PageDown') return monthStarts.find((start) => start > index) ?? index;
  if (key === 'PageUp') return monthStarts.findLast((start) => start < index) ?? index;
  return undefined;
}
