// What is in the search box, with its dates, places and names turned into filters.
import { useEffect, useMemo, useState } from 'react';
import type { Understanding } from '../../core/engine/contract/facts.ts';
import type { Filters } from '../../core/engine/contract/filters.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { useSearch } from '../search/search-store.ts';

export interface Understood extends Understanding {
  /** The text that the chips' positions are in. */
  typed: string;
  /** It is still that of what was typed before. */
  pending: boolean;
}

const TYPING_MS = 180;
const plainly = (text: string): Understanding => ({ text: text.trim(), filters: {}, chips: [], named: 0 });

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(setSettled, text ? TYPING_MS : 0, text);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

/** Both must hold. */
function joined(chosen: Filters, typed: Filters): Filters {
  const both = (name: 'fromDay' | 'toDay' | 'place' | 'name'): string[] =>
    [chosen[name] ?? [], typed[name] ?? []].flat().toSorted();
  const all: Filters = {
    ...chosen,
    ...typed,
    fromDay: both('fromDay').at(-1),
    toDay: both('toDay')[0],
    place: both('place').join(', '),
    name: both('name').join(' '),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined && value !== ''));
}

/** It follows the box once typing has paused. `filters` has those that were chosen as well as those that were typed. */
export function useUnderstood(): Understood {
  const text = useSearch((state) => state.text);
  const chosen = useSearch((state) => state.filters);
  const typed = useSettled(text);
  // A failure is not shown here, as the search meets it too, and reports it.
  const { data } = useLibraryQuery(['understand', typed], async () => ({
    typed,
    ...(await api.understand({ text: typed }).catch(() => plainly(typed))),
  }));
  const latest = text === '' ? undefined : data;
  return useMemo(() => {
    const understood = latest ?? { typed: '', ...plainly('') };
    return { ...understood, filters: joined(chosen, understood.filters), pending: understood.typed !== text };
  }, [latest, chosen, text]);
}
