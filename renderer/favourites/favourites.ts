import { useMemo } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { useListing } from '../app/queries.ts';
import { undoable } from '../app/undo.ts';

/** The ids of the favourite videos. */
export function useFavourites(): ReadonlySet<number> {
  const videoIds = useListing('listFavourites');
  return useMemo(() => new Set(videoIds), [videoIds]);
}

/** Makes them all favourites, or if they all are, none of them. */
export function toggleFavourites(videoIds: number[]): Promise<void> {
  return undoable({ of: 'favourites', ids: videoIds }, async () => {
    const added = await api.setFavourites({ videoIds });
    if (added.changed > 0) return `Added ${counted(added.changed, 'video')} to your favourites.`;
    const removed = await api.setFavourites({ videoIds, favourite: false });
    return `Took ${counted(removed.changed, 'video')} out of your favourites.`;
  });
}
