import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { Query, SearchResult } from '../../core/engine/contract/search.ts';
import { api, bridge } from '../app/bridge.ts';
import { useApp } from '../app/store.ts';
import type { Understood } from '../browse/use-understood.ts';
import { useRemembered } from '../navigation/visit.ts';
import { useMarks } from './marks.ts';
import { useSearch } from './search-store.ts';

const PAGE = 60;

export interface Results {
  query: Query;
  /** Of the search that `result` answers. It does not change with the library, the marks or the page size. */
  key: string;
  result: SearchResult | undefined;
  /** The search is under way, and `result` is that of an earlier one. */
  isWaiting: boolean;
  error: Error | null;
  /** From 0 to 1 while the model learns what counts as a match. */
  preparing: number | null;
  loadMore: (() => void) | null;
}

/** Searches as the user types. The graph's answer is shown first, and the settled one replaces it. */
export function useResults({ text, filters, pending }: Understood): Results {
  const { like, sort } = useSearch();
  const revision = useApp((state) => state.revision);
  const marks = useMarks();
  const asked = { text, like: like ?? undefined };
  const query = { ...asked, ...marks };
  const key = JSON.stringify([asked, filters, sort]);
  const [pages, setPages] = useRemembered('pages', { key, count: 1 });
  const [draft, setDraft] = useState<{ key: string; result: SearchResult }>();
  const [answered, setAnswered] = useState('');
  const [preparing, setPreparing] = useState<number | null>(null);
  const count = pages.key === key ? pages.count : 1;
  const limit = Math.min(LIMITS.moments, count * PAGE);

  const { data, error } = useQuery({
    queryKey: ['search', key, marks, limit, revision],
    enabled: text !== '' || like !== null,
    async queryFn({ signal }) {
      const ticket = answered === key ? undefined : crypto.randomUUID();
      const leave = bridge.subscribe((event) => {
        if (event.type === 'search-preparing') setPreparing(event.progress);
        if (event.type === 'search-draft' && event.ticket === ticket && event.result.moments.length > 0)
          setDraft({ key, result: event.result });
      });
      const result = await api
        .search({
          ...query,
          filters,
          sort,
          limit,
          ticket,
          fold: true,
          sentences: true,
          stacks: filters.videoId === undefined,
        })
        .finally(() => {
          leave();
          setPreparing(null);
        });
      if (!signal.aborted) setAnswered(key);
      return { key, result };
    },
  });
  const shown = data?.key !== key && draft?.key === key ? draft : data;
  const result = shown?.result;
  return {
    query,
    key: shown?.key ?? key,
    result,
    isWaiting: pending || (shown?.key !== key && !error),
    error,
    preparing,
    loadMore: result?.more && limit < LIMITS.moments ? () => setPages({ key, count: count + 1 }) : null,
  };
}
