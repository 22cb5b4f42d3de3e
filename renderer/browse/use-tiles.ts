import type { Tile } from '../../core/engine/contract/facts.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';

const PAGE = 50;
const MOST_PAGES = 10;

/** The tiles from `first` up to `end`, and a page to either side, so that they are there before they are scrolled to. */
export function useTiles(
  videoIds: readonly number[],
  first: number,
  end: number,
): ReadonlyMap<number, Tile> | undefined {
  const start = PAGE * Math.max(0, Math.floor(first / PAGE) - 1);
  const wanted = videoIds.slice(start, Math.min(start + MOST_PAGES * PAGE, PAGE * (Math.ceil(end / PAGE) + 1)));
  return useLibraryQuery(
    ['listTiles', wanted.join()],
    async () => new Map((await api.listTiles({ videoIds: wanted })).map((tile) => [tile.id, tile])),
  ).data;
}
