// Lays moments out as the rows of a grid, and finds the way around them by keyboard.
import type { Moment } from '../../core/engine/contract/search.ts';

/** A row shows the moments from `first` up to `end`. With `groupSize`, it opens a video's group. */
export interface GridRow {
  first: number;
  end: number;
  groupSize?: number;
}

/** Each video's moments together, with the videos in the order of their first. */
export function groupedByVideo(moments: readonly Moment[]): Moment[] {
  return [...Map.groupBy(moments, ({ videoId }) => videoId).values()].flat();
}

export function rowsOf(moments: readonly Moment[], columns: number, grouped: boolean): GridRow[] {
  const groups = Map.groupBy(moments.keys(), (index) => (grouped ? moments[index]!.videoId : 0));
  return [...groups.values()].flatMap((indexes) =>
    Array.from({ length: Math.ceil(indexes.length / columns) }, (_, row) => {
      const first = indexes[row * columns]!;
      return {
        first,
        end: Math.min(first + columns, indexes.at(-1)! + 1),
        groupSize: grouped && row === 0 ? indexes.length : undefined,
      };
    }),
  );
}

/** Where a key leads from a moment. −1 is above the grid, and undefined means that the key does nothing. */
export function moveInGrid(rows: readonly GridRow[], index: number, key: string): number | undefined {
  const row = rows.findIndex(({ end }) => index < end);
  const last = rows.at(-1)!.end - 1;
  const inRow = (other: GridRow | undefined, otherwise: number): number =>
    other ? Math.min(other.end - 1, other.first + index - rows[row]!.first) : otherwise;
  const moves: Record<string, number> = {
    ArrowLeft: Math.max(0, index - 1),
    ArrowRight: Math.min(last, index + 1),
    ArrowUp: inRow(rows[row - 1], -1),
    ArrowDown: inRow(rows[row + 1], index),
    Home: 0,
    End: last,
  };
  return moves[key];
}
