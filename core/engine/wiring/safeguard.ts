// Decides when a library that is open for writing is backed up. A backup that fails is logged, and stops nothing.
import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import { newQueue } from '../../base/queue.ts';
import { type Throttled, throttled } from '../../base/throttle.ts';
import { isDamage, isLargeFile } from '../../library/database.ts';
import type { Library } from '../../library/library.ts';
import { type Backup, backUp, isBackupDue, keepOnly, listBackups, summaryOf } from '../../library/safety/backups.ts';
import { watchUserData } from '../../library/safety/user-data-copy.ts';
import { TRACKS } from '../../tracks/registry.ts';
import { INDEXED_TRACKS } from '../contract/tracks.ts';
import type { Lookups } from '../lookups/lookups.ts';
import { Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { BackupWorker } from '../workers/backup.ts';

const USER_DATA_MS = 300;
const BACKUP_MS = 5 * 60_000;
/** How long a reader may keep the write-ahead log from being emptied. After that, closing empties it. */
const SCRUB = { tries: 100, pauseMs: 100 };
const PERSONAL = INDEXED_TRACKS.filter((name) => TRACKS[name].personal);

interface BackupOptions {
  isWanted?: typeof isBackupDue;
  /** Whether the new backup takes the place of all others. */
  replace?: boolean;
}

export class Safeguard {
  readonly #library: Library;
  readonly #lookups: Lookups;
  readonly #worker: Remote<BackupWorker>;
  readonly #inTurn = newQueue();
  /** Apart from `#inTurn`, so that user data need not wait for a backup. */
  readonly #userDataInTurn = newQueue();
  readonly #hasNewUserData: () => boolean;
  readonly #timers: Throttled[];
  #unsaved = false;
  #closed = false;
  /** Those that were asked for and have not been made. Closing makes up for them. */
  #renewalsOwed = 0;

  constructor(library: Library, lookups: Lookups, spawn: Spawn) {
    this.#lookups = lookups;
    this.#library = library;
    this.#worker = new Remote(spawn, 'backup', { idleMs: 0 });
    this.#hasNewUserData = library.access === 'write' ? watchUserData(library.database) : () => false;
    this.#timers = [
      throttled(() => void this.#saveUserData(), USER_DATA_MS),
      throttled(() => void this.#inTurn(() => this.#backUpAside({ isWanted: isBackupDue })), BACKUP_MS),
    ];
  }

  /** Call when the library may have changed. */
  notice(): void {
    if (this.#library.access === 'write') for (const timer of this.#timers) timer.request();
  }

  /** Replaces all backups by a new one, for when they point at vectors that are gone, or hold names that must go. */
  renew(): Promise<void> {
    this.#renewalsOwed++;
    return this.#inTurn(async () => {
      await this.#saveUserData();
      if (await this.#backUpAside({ replace: true })) this.#renewalsOwed--;
      await this.scrub();
    });
  }

  /** Call before an old vector log is deleted, as a backup that points into it would then restore no vectors. */
  async followStores(): Promise<void> {
    const { database, folder } = this.#library;
    if (listBackups(folder)[0]?.summary?.logs !== summaryOf(database).logs) await this.renew();
  }

  /** What was deleted from the catalogue also leaves its write-ahead log, and any damaged copy that was set aside. */
  async scrub(): Promise<void> {
    const { database, folder } = this.#library;
    this.#attempt(() => keepOnly(folder, listBackups(folder), { damaged: true }));
    for (let tries = 0; tries < SCRUB.tries && !this.#closed; tries++) {
      if (this.#attempt(() => database.emptyLog()) !== false) return;
      await setTimeout(SCRUB.pauseMs);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const timer of this.#timers) timer.cancel();
    await this.#saveUserData();
    // The window may be staying, for another library. If the worker fails, the backup is made below.
    if (isLargeFile(this.#library.database.path))
      await this.#inTurn(() => this.#backUpAside({ isWanted: isBackupDue }));
    await this.#worker.close();
    await this.#inTurn(async () => {});
    this.#attempt(() => {
      const { database, folder } = this.#library;
      if (this.#renewalsOwed > 0) keepOnly(folder, [backUp(database, folder, PERSONAL)], { damaged: true });
      else if (isBackupDue(database, folder)) backUp(database, folder, PERSONAL);
    });
  }

  async #backUpAside({ isWanted = () => true, replace = false }: BackupOptions): Promise<Backup | undefined> {
    const { access, database, folder } = this.#library;
    try {
      if (access === 'write' && !database.hasShownDamage && isWanted(database, folder))
        return await this.#worker.call('backUp', { folder, leftOut: PERSONAL, replace });
    } catch (error) {
      this.#failed(error);
    }
    return undefined;
  }

  #saveUserData(): Promise<void> {
    return this.#userDataInTurn(async () => {
      if (!this.#attempt(() => this.#hasNewUserData() || this.#unsaved)) return;
      this.#unsaved = true;
      await this.#lookups.run('saveUserData', this.#library.folder);
      this.#unsaved = false;
    }).catch((error: unknown) => this.#failed(error));
  }

  /** Undefined if it was not done. */
  #attempt<Result>(work: () => Result): Result | undefined {
    try {
      if (this.#library.access === 'write' && !this.#library.database.hasShownDamage) return work();
    } catch (error) {
      this.#failed(error);
    }
    return undefined;
  }

  #failed(error: unknown): void {
    this.#library.database.hasShownDamage ||= isDamage(error) || codeOf(error) === 'library-damaged';
    if (codeOf(error) !== 'cancelled') logFailure('backup', error);
  }
}
