// What the user keeps: collections and searches.
import * as collections from '../../library/collections.ts';
import * as searches from '../../library/searches.ts';
import type { Method } from '../contract/api.ts';
import { withDayInstants } from '../contract/day-instants.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

type Names = Extract<Method, `${string}Collection${string}`> | 'listSearches' | 'rememberSearch' | 'forgetSearch';

export function savedHandlers({ library: { database } }: Workspace): Handlers<Names> {
  return {
    listSearches: () =>
      searches.listSearches(database).map((search) => ({ ...search, filters: withDayInstants(search.filters) })),
    rememberSearch: ({ text, filters, saved }) => searches.rememberSearch(database, text, filters, saved),
    forgetSearch: ({ id }) => searches.forgetSearch(database, id),

    listCollections: () => collections.listCollections(database),
    createCollection: ({ name }) => ({ id: collections.createCollection(database, name) }),
    renameCollection: ({ id, name }) => collections.renameCollection(database, id, name),
    deleteCollection: ({ id }) => collections.deleteCollection(database, id),
    addToCollection: ({ id, selections }) => collections.addItems(database, id, selections),
    trimCollectionItem: ({ id, selection }) => collections.trimItem(database, id, selection),
    moveCollectionItem: ({ id, position }) => collections.moveItem(database, id, position),
    removeCollectionItem: ({ id }) => collections.removeItem(database, id),
  };
}
