// Small JPEGs by video and time. They are a cache: a damaged file is started again, and refilled on demand.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { codeOf, ReelseekError } from '../base/errors.ts';
import { logAs, logFailure } from '../base/log.ts';
import { Database, isDamage } from './database.ts';
import { releaseFiles } from './release-files.ts';
import { migrate, refuseNewer, versionOf } from './schema.ts';

const MIGRATIONS = [
  `create table thumbnails (
    video_id integer not null, milliseconds integer not null, jpeg blob not null, primary key (video_id, milliseconds)
  ) strict`,
];

/** How Windows refuses to delete a file that is open. */
const IN_USE = ['EBUSY', 'EPERM'];

export interface Thumbnail {
  time: number;
  jpeg: Uint8Array;
}

export class Thumbnails {
  readonly path: string;
  /** An empty file that says that the cache is damaged, and could not be deleted yet. There is no cache meanwhile. */
  readonly #damageMarker: string;
  readonly #writable: boolean;
  #database: Database | null = null;

  constructor(path: string, access: 'read' | 'write') {
    this.path = path;
    this.#damageMarker = `${path}.damaged`;
    this.#writable = access === 'write';
  }

  put(videoId: number, thumbnails: readonly Thumbnail[]): void {
    if (!this.#writable) return;
    this.#use((database) =>
      database.transaction(() => {
        for (const { time, jpeg } of thumbnails) {
          database.run('insert or replace into thumbnails values (?, ?, ?)', videoId, Math.round(time * 1000), jpeg);
        }
      }),
    );
  }

  /** The last one at or before `time`, or else the first after it. */
  closest(videoId: number, time: number): Thumbnail | undefined {
    const select = 'select milliseconds / 1000.0 as time, jpeg from thumbnails where video_id = ? and milliseconds';
    const at = Math.round(time * 1000) + 1;
    return this.#use(
      (database) =>
        database.get<Thumbnail>(`${select} <= ? order by milliseconds desc limit 1`, videoId, at) ??
        database.get<Thumbnail>(`${select} > ? order by milliseconds limit 1`, videoId, at),
    );
  }

  remove(videoIds: readonly number[]): void {
    if (videoIds.length === 0) return;
    const sql = 'delete from thumbnails where video_id in (select value from json_each(?))';
    this.#use((database) => database.run(sql, JSON.stringify(videoIds)));
  }

  removeAfter(videoId: number): void {
    this.#use((database) => database.run('delete from thumbnails where video_id > ?', videoId));
  }

  isSound(): boolean {
    if (!this.#isUsable()) return false;
    try {
      return !existsSync(this.path) || this.#open().column<string>('pragma quick_check')[0] === 'ok';
    } catch (error) {
      if (isDamage(error)) return false;
      throw error;
    }
  }

  async discard(): Promise<void> {
    this.#markDamaged();
    if (this.#isUsable()) return;
    await releaseFiles();
    if (!this.#isUsable())
      throw new ReelseekError(
        'busy',
        `Could not delete the damaged "${this.path}": another program has it open. Close that, and repair again.`,
      );
  }

  close(): void {
    this.#database?.close();
    this.#database = null;
  }

  #markDamaged(): void {
    this.close();
    writeFileSync(this.#damageMarker, '');
  }

  /** Deletes a cache that is marked as damaged. False for as long as that cannot be done. */
  #isUsable(): boolean {
    if (!existsSync(this.#damageMarker)) return true;
    this.close();
    if (!this.#writable) return false;
    try {
      for (const suffix of ['', '-wal', '-shm']) rmSync(this.path + suffix, { force: true });
      rmSync(this.#damageMarker);
      return true;
    } catch (error) {
      if (IN_USE.includes(codeOf(error) ?? '')) return false;
      throw error;
    }
  }

  #open(): Database {
    if (this.#database) return this.#database;
    const database = new Database(this.path, { readOnly: !this.#writable });
    try {
      refuseNewer(this.path, versionOf(database), MIGRATIONS.length);
      if (this.#writable) {
        database.exec('pragma auto_vacuum = full; pragma journal_mode = wal; pragma synchronous = normal');
        migrate(database, MIGRATIONS);
      }
    } catch (error) {
      database.close();
      throw error;
    }
    this.#database = database;
    return database;
  }

  #use<Result>(work: (database: Database) => Result): Result | undefined {
    if (!this.#isUsable() || (!this.#writable && !existsSync(this.path))) return undefined;
    try {
      return work(this.#open());
    } catch (error) {
      if (!isDamage(error)) throw error;
      if (!this.#writable) return undefined;
      logFailure('thumbnails', error);
      this.#markDamaged();
      if (this.#isUsable()) return work(this.#open());
      // The next use then deletes it.
      releaseFiles().catch(logAs('thumbnails'));
      return undefined;
    }
  }
}
