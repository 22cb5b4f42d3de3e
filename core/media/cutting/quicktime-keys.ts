// Writes metadata into an MP4 or MOV where phones put it. FFmpeg can write such keys, but only inside `udta`, where
// Apple's programs do not look. So FFmpeg is given a blank comment, and its room is filled here without moving anything.
import { open } from 'node:fs/promises';
import { bigEndian, withFile } from '../../base/byte-source.ts';
import { boxAt, boxed, HEADER_BYTES } from '../../base/mp4-boxes.ts';
import { CutFailure } from './write.ts';

/** For the location in Android's form, and the header of the padding. */
const SPARE_BYTES = 128;
const UTF8 = 1;
const ENGLISH = 0x15c7;

const words = (...values: number[]): Buffer => bigEndian(4, ...values);

/** A list of names, and then values that point at them by number. */
function metaBox(keys: Record<string, string>): Buffer {
  const names = Object.keys(keys).map((name) => boxed('mdta', Buffer.from(name)));
  const values = Object.values(keys).map((value, at) =>
    boxed(at + 1, boxed('data', words(UTF8, 0), Buffer.from(value))),
  );
  const handler = boxed('hdlr', words(0, 0), Buffer.from('mdta'), Buffer.alloc(14));
  return boxed('meta', handler, boxed('keys', words(0, names.length), ...names), boxed('ilst', ...values));
}

/** The comment to give FFmpeg, or null if there is nothing to write. */
export function roomForKeys(keys: Record<string, string>): string | null {
  return Object.keys(keys).length > 0 ? '_'.repeat(metaBox(keys).length + SPARE_BYTES) : null;
}

/** The file must have been written with `roomForKeys`, and with its index first. */
export async function writeKeys(path: string, keys: Record<string, string>, location: string | null): Promise<void> {
  if (!roomForKeys(keys)) return;
  const userData = await withFile(path, (file) => boxAt(file, { type: '', start: 0, end: file.size }, 'moov', 'udta'));
  const android =
    location && boxed('udta', boxed('©xyz', bigEndian(2, location.length, ENGLISH), Buffer.from(location)));
  const content = Buffer.concat(android ? [android, metaBox(keys)] : [metaBox(keys)]);
  // The new boxes replace `udta` and its header, and the padding has a header of its own.
  const spare = userData ? userData.end - userData.start - content.length : -1;
  if (!userData || spare < 0) throw new CutFailure('FFmpeg left no room for its date and camera');
  const replacement = Buffer.concat([content, boxed('free', Buffer.alloc(spare))]);
  const file = await open(path, 'r+');
  await file.write(replacement, 0, replacement.length, userData.start - HEADER_BYTES).finally(() => file.close());
}
