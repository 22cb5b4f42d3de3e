// What the user keeps: collections, favourites and searches.
import * as collections from '../../library/collections.ts';
import type { Database } from '../../library/database.ts';
import { listFavourites, setFavourites } from '../../library/favourites.ts';
import * as searches from '../../library/searches.ts';
import { withDayInstants } from '../contract/day-instants.ts';
import { listTrims, setTrim } from '../../library/trims.ts';
import type { Collection } from '../contract/collections.ts';
import { whereaboutsOfAll } from '../scan/presence.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

async function describeCollections(database: Database, stored: collections.StoredCollection[]): Promise<Collection[]> {
  const videoIds = stored.flatMap(({ items }) => items.map(({ videoId }) => videoId));
  const found = await whereaboutsOfAll(database, videoIds);
  return stored.map(({ items, ...collection }) => ({
    ...collection,
    items: items.flatMap((item) => {
      const video = found.get(item.videoId);
      return video
        ? { ...item, path: video.path, offline: video.whyOffline !== null, whyOffline: video.whyOffline }
        : [];
    }),
  }));
}

type Needs = Pick<Parts, 'library' | 'lookups' | 'announce' | 'signal'>;

export const savedHandlers = handlers(({ library: { database }, lookups, announce, signal }: Needs) => {
  return {
    listSearches: () =>
      searches.listSearches(database).map((search) => ({ ...search, filters: withDayInstants(search.filters) })),
    rememberSearch: ({ text, filters, saved }) => searches.rememberSearch(database, text, filters, saved),
    forgetSearch: ({ id }) => searches.forgetSearch(database, id),

    listTrims: () => listTrims(database),
    setTrim: (trim) => setTrim(database, trim),

    listFavourites: () => listFavourites(database),
    async setFavourites({ videoIds, favourite }) {
      const changed = await setFavourites(database, videoIds, favourite, signal);
      announce.edit();
      return { changed };
    },

    listCollections: async () => describeCollections(database, await lookups.run('listCollections')),
    createCollection: ({ name }) => ({ id: collections.createCollection(database, name) }),
    renameCollection: ({ id, name }) => collections.renameCollection(database, id, name),
    deleteCollection: ({ id }) => collections.deleteCollection(database, id),
    addToCollection: ({ id, selections }) => collections.addItems(database, id, selections),
    trimCollectionItem: ({ id, selection }) => collections.trimItem(database, id, selection),
    moveCollectionItem: ({ id, position }) => collections.moveItem(database, id, position),
    removeCollectionItem: ({ id }) => collections.removeItem(database, id),
  };
});
