// Reads a large library for the engine, whose own thread must stay free.
import { Database } from '../../library/database.ts';
import { Thumbnails } from '../../library/thumbnails.ts';
import { lookUp, type LookupName } from './table.ts';

let catalogue: Database | undefined;

/** A worker serves one library. The connection is kept, and with it what is cached of the files' names. */
const catalogueAt = (path: string): Database => (catalogue ??= new Database(path, { readOnly: true }));

export const lookupMethods = {
  lookUp: ({ path, name, given }: { path: string; name: LookupName; given: unknown[] }) =>
    lookUp(catalogueAt(path), name, given),
  isCatalogueSound: (path: string) => catalogueAt(path).isSound(),
  areThumbnailsSound: (path: string) => new Thumbnails(path, 'read').isSound(),
};

export type LookupWorker = typeof lookupMethods;
