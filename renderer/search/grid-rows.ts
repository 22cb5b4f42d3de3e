// Lays sections out as the rows of a grid, and finds the way around them by keyboard.
import type { Section } from './sections.ts';

/** A row shows the cards from `first` up to `end`, counted through all sections. A section's first row has its heading. */
export interface GridRow {
  first: number;
  end: number;
  heading?: Section['heading'];
}

const PICTURE_RATIO = 16 / 9;

/** How many cards fit across `width` pixels, and how high each then is. */
export function fitCards(
  width: number,
  card: { narrowest: number; gap: number; caption: number },
): { columns: number; height: number } {
  const columns = Math.max(1, Math.floor((width + card.gap) / (card.narrowest + card.gap)));
  const cardWidth = (width + card.gap) / columns - card.gap;
  return { columns, height: Math.round(cardWidth / PICTURE_RATIO) + card.caption };
}

export const rowOf = (rows: readonly GridRow[], index: number): number => rows.findIndex(({ end }) => index < end);

export function rowsOf(sections: readonly Section[], columns: number): GridRow[] {
  const rows: GridRow[] = [];
  for (const { cards, heading } of sections) {
    const start = rows.at(-1)?.end ?? 0;
    for (let at = 0; at < cards.length; at += columns)
      rows.push({
        first: start + at,
        end: start + Math.min(cards.length, at + columns),
        heading: at === 0 ? heading : undefined,
      });
  }
  return rows;
}

/** Where a key leads from a moment. −1 is above the grid, and undefined means that the key does nothing. */
export function moveInGrid(rows: readonly GridRow[], index: number, key: string): number | undefined {
  const row = rowOf(rows, index);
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
