// A statement cannot be cut into slices, so long reads of a large catalogue run in a worker, on a read-only connection.
import { isLargeFile } from '../../library/database.ts';
import type { Library } from '../../library/library.ts';
import { despiteDeaths, Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { LookupWorker } from './lookup-worker.ts';
import { lookUp, type LookupArguments, type LookupName, type LookupResult } from './table.ts';

export class Lookups {
  readonly #library: Library;
  readonly #worker: Remote<LookupWorker>;
  /** A check takes seconds, for which the screens' lookups must not wait. */
  readonly #checker: Remote<LookupWorker>;
  readonly #running = new Set<Promise<unknown>>();

  constructor(library: Library, spawn: Spawn, idleMs: number) {
    this.#library = library;
    this.#worker = new Remote(spawn, 'lookup', { idleMs });
    this.#checker = new Remote(spawn, 'lookup', { idleMs: 0 });
  }

  async run<Name extends LookupName>(name: Name, ...given: LookupArguments<Name>): Promise<LookupResult<Name>> {
    const { database } = this.#library;
    if (!isLargeFile(database.path)) return lookUp(database, name, given) as LookupResult<Name>;
    const call = despiteDeaths(() => this.#worker.call('lookUp', { path: database.path, name, given }));
    this.#running.add(call);
    return (await call.finally(() => this.#running.delete(call))) as LookupResult<Name>;
  }

  async isCatalogueSound(): Promise<boolean> {
    const { database } = this.#library;
    if (!isLargeFile(database.path)) return database.isSound();
    const isSound = await despiteDeaths(() => this.#checker.call('isCatalogueSound', database.path));
    database.hasShownDamage ||= !isSound;
    return !database.hasShownDamage;
  }

  async areThumbnailsSound(): Promise<boolean> {
    const { thumbnails } = this.#library;
    if (!isLargeFile(thumbnails.path)) return thumbnails.isSound();
    const areSound = await despiteDeaths(() => this.#checker.call('areThumbnailsSound', thumbnails.path));
    // Windows would not let a repair delete a file that the worker still has open.
    if (!areSound) await this.#checker.stop();
    return areSound;
  }

  /** Lookups that are under way are answered first, and checks are cancelled. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#running, this.#checker.close()]);
    await this.#worker.close();
  }
}
