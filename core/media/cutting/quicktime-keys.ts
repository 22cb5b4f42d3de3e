// Writes metadata into an MP4 or MOV where phones put it. FFmpeg can write such keys, but only inside `udta`, where
// Apple's programs do not look. So FFmpeg is given a blank comment, and its room is filled here without moving anything.
import { type FileHandle, open } from 'node:fs/promises';
import { CutFailure } from './write.ts';

interface Extent {
  start: number;
  end: number;
}

const HEADER_BYTES = 8;
/** For the location in Android's form, and the header of the padding. */
const SPARE_BYTES = 128;
const NO_ROOM = 'FFmpeg left no room for its date and camera';
const UTF8 = 1;
const ENGLISH = 0x15c7;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, at) => bytes.writeUInt32BE(value, 4 * at));
  return bytes;
}

function box(type: string | number, ...parts: Buffer[]): Buffer {
  const name = typeof type === 'number' ? words(type) : Buffer.from(type, 'latin1');
  const body = Buffer.concat(parts);
  return Buffer.concat([words(HEADER_BYTES + body.length), name, body]);
}

/** A list of names, and then values that point at them by number. */
function metaBox(keys: Record<string, string>): Buffer {
  const names = Object.keys(keys).map((name) => box('mdta', Buffer.from(name)));
  const values = Object.values(keys).map((value, at) => box(at + 1, box('data', words(UTF8, 0), Buffer.from(value))));
  const handler = box('hdlr', words(0, 0), Buffer.from('mdta'), Buffer.alloc(14));
  return box('meta', handler, box('keys', words(0, names.length), ...names), box('ilst', ...values));
}

async function findBox(file: FileHandle, type: string, within: Extent): Promise<Extent> {
  for (let start = within.start; start + HEADER_BYTES <= within.end;) {
    const { buffer } = await file.read({ buffer: Buffer.alloc(HEADER_BYTES), position: start });
    const size = buffer.readUInt32BE();
    if (size < HEADER_BYTES || start + size > within.end) break;
    if (buffer.toString('latin1', 4) === type) return { start, end: start + size };
    start += size;
  }
  throw new CutFailure(NO_ROOM);
}

/** The comment to give FFmpeg, or null if there is nothing to write. */
export function roomForKeys(keys: Record<string, string>): string | null {
  return Object.keys(keys).length > 0 ? '_'.repeat(metaBox(keys).length + SPARE_BYTES) : null;
}

/** The file must have been written with `roomForKeys`, and with its index first. */
export async function writeKeys(path: string, keys: Record<string, string>, location: string | null): Promise<void> {
  if (!roomForKeys(keys)) return;
  const file = await open(path, 'r+');
  try {
    const movie = await findBox(file, 'moov', { start: 0, end: (await file.stat()).size });
    const { start, end } = await findBox(file, 'udta', { ...movie, start: movie.start + HEADER_BYTES });
    const android =
      location && box('udta', box('©xyz', words((location.length << 16) | ENGLISH), Buffer.from(location)));
    const content = Buffer.concat(android ? [android, metaBox(keys)] : [metaBox(keys)]);
    const spare = end - start - content.length - HEADER_BYTES;
    if (spare < 0) throw new CutFailure(NO_ROOM);
    const padding = box('free', Buffer.alloc(spare));
    await file.write(Buffer.concat([content, padding]), 0, end - start, start);
  } finally {
    await file.close();
  }
}
