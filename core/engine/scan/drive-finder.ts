// Tells one scan which drive each file is on, and keeps the catalogue's list of drives.
import { realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isPresumed, presumedVolume, volumeAt } from '../../drives/mount-points.ts';
import type { Volume } from '../../drives/volume.ts';
import type { Database } from '../../library/database.ts';
import { listDrives, recordDrive } from '../../library/drives.ts';
import { type FileRecord, setDrive } from '../../library/files.ts';

export class DriveFinder {
  readonly #database: Database;
  readonly #volumes: readonly Volume[];
  readonly #identified: Set<number | null>;

  constructor(database: Database, volumes: readonly Volume[]) {
    this.#database = database;
    this.#volumes = volumes;
    this.#identified = new Set(listDrives(database).flatMap((drive) => (isPresumed(drive) ? [] : drive.id)));
  }

  /** For a file that is there. Null is the computer's own disk. */
  async driveOf(path: string): Promise<number | null> {
    // A link may lead to another drive.
    const folder = this.#volumes.length > 0 ? await realpath(dirname(path)).catch(() => path) : path;
    const volume = volumeAt(this.#volumes, folder) ?? volumeAt(this.#volumes, path) ?? presumedVolume(path);
    if (!volume) return null;
    const id = recordDrive(this.#database, volume, Date.now());
    if (!isPresumed(volume)) this.#identified.add(id);
    return id;
  }

  /** Whether it is known by more than its mount point, and so can be told from another that is mounted there. */
  isIdentified(driveId: number | null): boolean {
    return this.#identified.has(driveId);
  }

  assign(files: readonly FileRecord[], driveId: number | null): Promise<void> {
    return this.#database.writeInSlices(files, (file) => setDrive(this.#database, file, driveId));
  }

  /** Files that were indexed before drives were recorded, and are not there now, get the drive that their paths suggest. */
  presumeFor(missing: readonly FileRecord[]): Promise<void> {
    const unplaced = missing.filter(({ path, driveId }) => driveId === null && presumedVolume(path));
    return this.#database.writeInSlices(unplaced, (file) =>
      setDrive(this.#database, file, recordDrive(this.#database, presumedVolume(file.path)!, null)),
    );
  }
}
