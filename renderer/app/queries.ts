// What the screens read from the engine, kept fresh as the library changes.
import { keepPreviousData, QueryClient, type QueryKey, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Results } from '../../core/engine/contract/api.ts';
import { api } from './bridge.ts';
import { attempt, useApp } from './store.ts';

type Listing =
  | 'settings'
  | 'listModels'
  | 'listFolders'
  | 'listDrives'
  | 'listPassedOver'
  | 'listCollections'
  | 'listFavourites'
  | 'listSearches'
  | 'listNotes';

// The engine is on this computer, so being offline is no reason to wait.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      retry: false,
      networkMode: 'always',
      refetchOnWindowFocus: false,
      placeholderData: keepPreviousData,
      gcTime: 10_000,
    },
  },
});

/** Reads from the engine, and again whenever the key or the library changes. */
export function useLibraryQuery<Data>(key: QueryKey, read: () => Promise<Data>): UseQueryResult<Data> {
  const revision = useApp((state) => state.revision);
  return useQuery({ queryKey: [...key, revision], queryFn: read });
}

export function useListing<Name extends Listing>(name: Name): Results[Name] | undefined {
  return useLibraryQuery([name], () => (api[name] as () => Promise<Results[Name]>)()).data;
}

export function refresh(name: Listing): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: [name] });
}

/** Makes a change, and then reads a listing again. */
export function change(name: Listing, work: Promise<unknown>): void {
  attempt(work.finally(() => refresh(name)));
}
