import { useLibraryQuery } from '../app/queries.ts';
import { useRemembered } from '../navigation/visit.ts';

const PAGE = 120;

interface Pages<Item> {
  items: Item[] | undefined;
  /** Absent once everything is shown. */
  showMore?: () => void;
}

/** A long list with portraits, of which only as many pages are fetched as have been asked for. */
export function usePages<Item>(
  key: readonly unknown[],
  fetchPage: (page: { offset: number; limit: number; portraits: true }) => Promise<Item[]>,
): Pages<Item> {
  const [count, setCount] = useRemembered('pages of people', 1);
  const { data: items } = useLibraryQuery(['people', ...key, count], async () => {
    const offsets = Array.from({ length: count }, (_, page) => page * PAGE);
    return (await Promise.all(offsets.map((offset) => fetchPage({ offset, limit: PAGE, portraits: true })))).flat();
  });
  return { items, showMore: items?.length === count * PAGE ? () => setCount(count + 1) : undefined };
}
