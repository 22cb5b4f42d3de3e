// Opens and closes the SQLite file that says what a library holds.
import { closeSync, existsSync, mkdtempSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ReelseekError } from '../base/errors.ts';
import { logFailure } from '../base/log.ts';
import { Database, isDamage } from './database.ts';
import { backUpBeforeMigration, listBackups } from './safety/backups.ts';
import { seal, stateOfSeal, unseal } from './safety/seal.ts';
import { migrate, MIGRATIONS, refuseNewer, versionOf } from './schema.ts';

const USER_VERSION_OFFSET = 60;
/** A version past this is damage, and not the work of a newer release. */
const HIGHEST_VERSION = 100;
/** Hashing a larger catalogue would slow every search from the command line, so only the writer checks its seal. */
const READER_VERIFIES_BYTES = 32e6;

export function cataloguePath(folder: string): string {
  return join(folder, 'catalogue.sqlite');
}

export function damagedCatalogue(folder: string, cause?: unknown, state = 'damaged'): ReelseekError {
  const advice =
    listBackups(folder).length > 0
      ? 'Restore it from a backup: Reelseek has kept one, and "reelseek check --repair" puts it back.'
      : 'Restore it from a backup of your own and delete the seal beside it, or move the library aside and index your footage again.';
  return new ReelseekError('library-damaged', `The catalogue "${cataloguePath(folder)}" is ${state}. ${advice}`, {
    cause,
  });
}

function refuseVersion(folder: string, version: number): void {
  if (version < 0 || version > HIGHEST_VERSION) throw damagedCatalogue(folder);
  refuseNewer(folder, version);
}

/** Reads the version from the file's bytes, since even a reader's connection leaves files beside it. */
export function refuseNewerCatalogue(folder: string): void {
  // With those files there already it may be in use, and closing a descriptor would drop this process's locks on it.
  if (!existsSync(cataloguePath(folder)) || existsSync(`${cataloguePath(folder)}-shm`)) return;
  const version = versionInHeader(folder);
  if (version !== undefined) refuseVersion(folder, version);
}

function versionInHeader(folder: string): number | undefined {
  const header = Buffer.alloc(USER_VERSION_OFFSET + 4);
  const file = openSync(cataloguePath(folder), 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  return header.toString('latin1', 0, 6) === 'SQLite' ? header.readInt32BE(USER_VERSION_OFFSET) : undefined;
}

function emptyCatalogue(): Database {
  const database = new Database(':memory:');
  migrate(database);
  return database;
}

/** A new catalogue would disown the vectors that are there, and they would be swept away. */
function refuseOrphanedStores(folder: string): void {
  if (existsSync(join(folder, 'stores')) || listBackups(folder).length > 0)
    throw damagedCatalogue(folder, undefined, 'missing or empty');
}

const copies = new WeakSet<Database>();

/** Whether a reader is still on its copy of an older catalogue, which a writer has since upgraded. */
export function isOutdatedCopy(folder: string, database: Database): boolean {
  if (!copies.has(database) || !existsSync(cataloguePath(folder))) return false;
  const original = new Database(cataloguePath(folder), { readOnly: true });
  try {
    return versionOf(original) === MIGRATIONS.length;
  } finally {
    original.close();
  }
}

/** A reader may not upgrade an older library, so it reads an upgraded copy. */
function upgradedCopy(database: Database): Database {
  const folder = mkdtempSync(join(tmpdir(), 'reelseek-'));
  process.once('exit', () => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows deletes no file that is open, and clears its temporary folder by itself.
    }
  });
  database.run('vacuum into ?', cataloguePath(folder));
  database.close();
  const copy = new Database(cataloguePath(folder));
  copy.exec('pragma journal_mode = memory; pragma synchronous = off');
  migrate(copy);
  copies.add(copy);
  return copy;
}

function openForReading(database: Database, version: number): Database {
  if (version === MIGRATIONS.length) return database;
  if (version > 0) return upgradedCopy(database);
  database.close();
  return emptyCatalogue();
}

function openForWriting(folder: string, database: Database, version: number, sealed: boolean): Database {
  if (!sealed && !database.isSound()) throw damagedCatalogue(folder);
  unseal(cataloguePath(folder));
  // With `secure_delete`, what is deleted, such as a face, is overwritten and not left in the file.
  database.exec(`pragma auto_vacuum = full; pragma journal_mode = wal; pragma synchronous = full;
    pragma foreign_keys = on; pragma secure_delete = on`);
  if (version > 0 && version < MIGRATIONS.length) backUpBeforeMigration(database, folder, version);
  migrate(database);
  return database;
}

/** Returns whether a seal vouches for the catalogue. */
export function refuseBrokenSeal(folder: string): boolean {
  const state = existsSync(cataloguePath(folder)) ? stateOfSeal(cataloguePath(folder)) : 'absent';
  if (state !== 'broken') return state === 'intact';
  refuseVersion(folder, versionInHeader(folder) ?? 0);
  throw damagedCatalogue(folder);
}

/** To a reader, a library that has not been started is an empty one. `isVouchedFor` spares checking the seal again. */
export function openCatalogue(folder: string, access: 'read' | 'write', isVouchedFor = false): Database {
  const size = existsSync(cataloguePath(folder)) ? statSync(cataloguePath(folder)).size : 0;
  if (size === 0) refuseOrphanedStores(folder);
  if (size === 0 && access === 'read') return emptyCatalogue();
  const isToVerify = size > 0 && (access === 'write' || size < READER_VERIFIES_BYTES);
  const sealed = isVouchedFor || (isToVerify && refuseBrokenSeal(folder));
  const database = new Database(cataloguePath(folder), { readOnly: access === 'read' });
  try {
    const version = versionOf(database);
    refuseVersion(folder, version);
    if (version === 0) refuseOrphanedStores(folder);
    return access === 'read' ? openForReading(database, version) : openForWriting(folder, database, version, sealed);
  } catch (error) {
    database.close();
    throw isDamage(error) ? damagedCatalogue(folder, error) : error;
  }
}

/** For the writer, while it still holds the lock. A catalogue that has shown damage is not sealed, so it is checked again. */
export async function closeCatalogue(folder: string, database: Database): Promise<void> {
  database.close();
  try {
    if (!database.hasShownDamage) await seal(cataloguePath(folder));
  } catch (error) {
    logFailure('library', error);
  }
}
