// Decides when a library that is open for writing is backed up. A backup that fails is logged, and stops nothing.
import { mkdirSync } from 'node:fs';
import { codeOf } from '../base/errors.ts';
import { logFailure } from '../base/log.ts';
import { newQueue } from '../base/queue.ts';
import { type Throttled, throttled } from '../base/throttle.ts';
import { isDamage } from '../library/database.ts';
import type { Library } from '../library/library.ts';
import {
  type Backup,
  backUp,
  backupFolder,
  isBackupDue,
  keepOnly,
  listBackups,
  summaryOf,
  typedPath,
} from '../library/safety/backups.ts';
import { writeChecked } from '../library/safety/checked-json.ts';
import { readTyped, watchTyped } from '../library/safety/typed.ts';
import { TRACK_NAMES, TRACKS } from '../tracks/registry.ts';
import { Remote } from './processes/remote.ts';
import type { Spawn } from './processes/spawn.ts';
import type { BackupWorker } from './workers/backup.ts';

const TYPED_MS = 300;
const BACKUP_MS = 5 * 60_000;
const PERSONAL = TRACK_NAMES.filter((name) => TRACKS[name].personal);

export class Safeguard {
  readonly #library: Library;
  readonly #worker: Remote<BackupWorker>;
  readonly #inTurn = newQueue();
  readonly #hasTyped: () => boolean;
  readonly #timers: Throttled[];
  #unsaved = false;
  /** Those that were asked for and have not been made. Closing makes up for them. */
  #renewalsOwed = 0;

  constructor(library: Library, spawn: Spawn) {
    this.#library = library;
    this.#worker = new Remote(spawn, 'backup', { idleMs: 0 });
    this.#hasTyped = library.access === 'write' ? watchTyped(library.database) : () => false;
    this.#timers = [
      throttled(() => this.#attempt(() => this.#saveTyped()), TYPED_MS),
      throttled(() => void this.#inTurn(() => this.#backUpAside(isBackupDue)), BACKUP_MS),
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
      this.#attempt(() => this.#saveTyped());
      const made = await this.#backUpAside();
      if (made) {
        this.#attempt(() => keepOnly(this.#library.folder, [made]));
        this.#renewalsOwed--;
      }
      this.scrub();
    });
  }

  /** Call before an old vector log is deleted, as a backup that points into it would then restore no vectors. */
  async followStores(): Promise<void> {
    const { database, folder } = this.#library;
    if (listBackups(folder)[0]?.summary?.logs !== summaryOf(database).logs) await this.renew();
  }

  /** What was deleted from the catalogue also leaves its write-ahead log, and any damaged copy that was set aside. */
  scrub(): void {
    this.#attempt(() => {
      const { database, folder } = this.#library;
      database.exec('pragma wal_checkpoint(truncate)');
      keepOnly(folder, listBackups(folder), { damaged: true });
    });
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) timer.cancel();
    await this.#worker.close();
    await this.#inTurn(async () => {});
    this.#attempt(() => {
      const { database, folder } = this.#library;
      this.#saveTyped();
      if (this.#renewalsOwed > 0) keepOnly(folder, [backUp(database, folder, PERSONAL)], { damaged: true });
      else if (isBackupDue(database, folder)) backUp(database, folder, PERSONAL);
    });
  }

  async #backUpAside(isWanted: typeof isBackupDue = () => true): Promise<Backup | undefined> {
    const { access, database, folder } = this.#library;
    try {
      if (access === 'write' && !database.hasShownDamage && isWanted(database, folder))
        return await this.#worker.call('backUp', { folder, leftOut: PERSONAL });
    } catch (error) {
      this.#failed(error);
    }
    return undefined;
  }

  #saveTyped(): void {
    const { database, folder } = this.#library;
    this.#unsaved ||= this.#hasTyped();
    if (!this.#unsaved) return;
    mkdirSync(backupFolder(folder), { recursive: true });
    writeChecked(typedPath(folder), readTyped(database));
    this.#unsaved = false;
  }

  #attempt(work: () => void): void {
    try {
      if (this.#library.access === 'write' && !this.#library.database.hasShownDamage) work();
    } catch (error) {
      this.#failed(error);
    }
  }

  #failed(error: unknown): void {
    this.#library.database.hasShownDamage ||= isDamage(error) || codeOf(error) === 'library-damaged';
    if (codeOf(error) !== 'cancelled') logFailure('backup', error);
  }
}
