// The nested boxes of MP4 and QuickTime files.
import { bigEndian, type ByteSource } from './byte-source.ts';

export interface Box {
  type: string;
  /** Where its content starts and ends. */
  start: number;
  end: number;
}

/** A size and a type. A size of 1 says that the true one follows, in eight more bytes. */
export const HEADER_BYTES = 8;
const MOST_BOXES = 256;
/** No box that holds facts is larger. */
const LARGEST_BYTES = 4 * 2 ** 20;

/** The boxes inside `parent`, or at the top of the file. It stops at the first that makes no sense. */
export function boxesIn(source: ByteSource, parent: Omit<Box, 'type'> = { start: 0, end: source.size }): Box[] {
  const boxes: Box[] = [];
  for (let at = parent.start; at + HEADER_BYTES <= parent.end && boxes.length < MOST_BOXES;) {
    const head = source.read(at, 2 * HEADER_BYTES);
    if (head.length < HEADER_BYTES) break;
    const isLarge = head.readUInt32BE(0) === 1 && head.length === 2 * HEADER_BYTES;
    const size = isLarge ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE(0) || parent.end - at;
    const start = at + (isLarge ? 2 : 1) * HEADER_BYTES;
    if (at + size < start) break;
    boxes.push({ type: head.toString('latin1', 4, 8), start, end: Math.min(parent.end, at + size) });
    at += size;
  }
  return boxes;
}

export function boxAt(source: ByteSource, parent: Box | undefined, ...path: string[]): Box | undefined {
  return path.reduce((outer, name) => outer && boxesIn(source, outer).find(({ type }) => type === name), parent);
}

/** Empty for a box that is not there. */
export function contentOf(source: ByteSource, box: Box | undefined, most = LARGEST_BYTES): Buffer {
  return box ? source.read(box.start, Math.min(most, box.end - box.start)) : Buffer.alloc(0);
}

/** The text under one of Apple's keys in a `meta` box, by the end of the key's name. Empty if it is not there. */
export function quickTimeKey(source: ByteSource, meta: Box, ending: string): string {
  // In MP4, though not in QuickTime, a version comes before the boxes.
  const inner = { ...meta, start: meta.start + (contentOf(source, meta, 4).every((byte) => byte === 0) ? 4 : 0) };
  const keys = boxAt(source, inner, 'keys');
  const names = keys ? boxesIn(source, { ...keys, start: keys.start + 8 }) : [];
  const number = 1 + names.findIndex((name) => contentOf(source, name, 64).toString().endsWith(ending));
  const data = number > 0 ? boxAt(source, inner, 'ilst', String.fromCharCode(0, 0, 0, number), 'data') : undefined;
  return contentOf(source, data, 64).toString('latin1', 8);
}

/** A type that is a number is an index into a list of keys. */
export function boxed(type: string | number, ...content: Buffer[]): Buffer {
  const name = typeof type === 'number' ? bigEndian(4, type) : Buffer.from(type, 'latin1');
  const body = Buffer.concat(content);
  return Buffer.concat([bigEndian(4, HEADER_BYTES + body.length), name, body]);
}
