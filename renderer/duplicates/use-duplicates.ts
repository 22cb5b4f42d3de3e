import type { DuplicateList, DuplicateQuery } from '../../core/engine/contract/duplicates.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';

export function useDuplicates(query: Partial<DuplicateQuery>): DuplicateList | undefined {
  return useLibraryQuery(['listDuplicates', query], () => api.listDuplicates(query)).data;
}
