// SQLite notices damage to a file's structure, but not to the values in it. So a closed catalogue is sealed with its hash.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { Database } from '../database.ts';
import { readChecked, writeChecked } from './checked-json.ts';

const CHUNK_BYTES = 2 ** 20;

const sealOf = (path: string): string => `${path}.seal`;

export function hashOf(path: string): string {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const file = openSync(path, 'r');
  try {
    for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
      hash.update(buffer.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

/** Changes may still wait in the write-ahead log, and closing a descriptor would drop this process's locks on the file. */
function isAtRest(path: string): boolean {
  return !Database.isOpenHere(path) && !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
}

/** For the writer, once it has closed the file. */
export function seal(path: string): void {
  if (isAtRest(path)) writeChecked(sealOf(path), hashOf(path));
}

/** For the writer, before it changes anything. */
export function unseal(path: string): void {
  rmSync(sealOf(path), { force: true });
}

/** `absent` is the state after a crash, and while a writer is at work. */
export function stateOfSeal(path: string): 'intact' | 'broken' | 'absent' {
  const sealed = readChecked<string>(sealOf(path));
  if (sealed === undefined || !isAtRest(path)) return 'absent';
  if (hashOf(path) === sealed) return 'intact';
  // A writer may have started meanwhile.
  return readChecked(sealOf(path)) === sealed ? 'broken' : 'absent';
}
