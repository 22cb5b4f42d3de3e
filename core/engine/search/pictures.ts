// How the index is asked for a query's pictures.
import type { IdRange } from '../../base/id-ranges.ts';
import type { Store } from '../../library/stores.ts';
import type { Nearest } from '../../search/moments.ts';
import type { SearchRequest } from '../contract/search.ts';
import type { ShardQuery } from '../graph/shard.ts';
import type { Workspace } from '../workspace.ts';

export interface PictureSearch {
  /** `draft` is the quick answer that `auto` sends ahead. `whole` reads every code, however large the library. */
  mode: NonNullable<SearchRequest['mode']> | 'draft' | 'whole';
  hasWords: boolean;
  within: IdRange[] | undefined;
}

function approachOf({ mode, hasWords }: PictureSearch): Omit<ShardQuery, 'vector' | 'k'> {
  if (mode === 'exact') return { method: 'exact' };
  if (mode === 'whole') return { method: 'scan' };
  if (mode === 'auto') return { method: 'scan', recall: 0.995 };
  // The draft takes the narrow beam even for words, since exploring takes as long as the scan does.
  if (mode === 'draft') return { method: 'search', draft: true };
  return hasWords ? { method: 'explore' } : { method: 'search', recall: 0.97 };
}

export function nearestBy({ graph }: Workspace, store: Store, search: PictureSearch): Nearest {
  return (vector, k) => graph.nearest(store, { vector, k, within: search.within, ...approachOf(search) });
}
