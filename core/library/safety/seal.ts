// SQLite notices damage to a file's structure, but not to the values in it. So a closed catalogue is sealed with its hash.
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readSync, rmSync, statSync } from 'node:fs';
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

async function hashInBackground(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Changes may still wait in the write-ahead log, and closing a descriptor would drop this process's locks on the file. */
function isAtRest(path: string): boolean {
  return !Database.isOpenHere(path) && !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
}

/** For the writer, once it has closed the file. */
export async function seal(path: string): Promise<void> {
  if (isAtRest(path)) writeChecked(sealOf(path), await hashInBackground(path));
}

/** Whether a seal vouches for the file. Unlike `stateOfSeal`, it leaves the thread free while a large one is read. */
export async function hasIntactSeal(path: string): Promise<boolean> {
  const sealed = readChecked<string>(sealOf(path));
  return sealed !== undefined && isAtRest(path) && (await hashInBackground(path).catch(() => null)) === sealed;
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
