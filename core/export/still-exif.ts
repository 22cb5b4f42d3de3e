// Gives a still its date and place as Exif, which FFmpeg does not write.
import { crc32 } from 'node:zlib';
import { bigEndian } from '../base/byte-source.ts';
import { type ClipMetadata, wallClock } from '../media/cutting/metadata.ts';
import { positionIn } from './metadata.ts';

type Field = [tag: number, type: number, count: number, value: Buffer];

const TYPES = { byte: 1, text: 2, long: 4, rational: 5 };
const TAGS = { exif: 0x8769, gps: 0x8825, dateTimeOriginal: 0x9003, offsetTimeOriginal: 0x9011 };
/** Big-endian TIFF, with its first directory straight after. */
const TIFF_HEADER = Buffer.from('MM\0*\0\0\0\b', 'latin1');
/** The signature, and the header chunk that must come first. */
const PNG_HEAD_BYTES = 33;

const text = (tag: number, value: string): Field => [tag, TYPES.text, value.length + 1, Buffer.from(`${value}\0`)];

/** Three fractions: whole degrees, whole minutes, and thousandths of a second. */
function degrees(tag: number, value: number): Field {
  const thousandths = Math.round(Math.abs(value) * 3_600_000);
  const whole = [Math.floor(thousandths / 3_600_000), 1];
  const minutes = [Math.floor(thousandths / 60_000) % 60, 1];
  return [tag, TYPES.rational, 3, bigEndian(4, ...whole, ...minutes, thousandths % 60_000, 1000)];
}

/** A count of entries, twelve bytes for each, and the offset of the next directory. */
const directoryBytes = (entries: number): number => 2 + 12 * entries + 4;

/** A directory that begins at `offset`. Values of more than four bytes follow it, each at an even offset. */
function directory(fields: readonly Field[], offset: number): Buffer {
  const values: Buffer[] = [];
  let next = offset + directoryBytes(fields.length);
  const entries = fields.map(([tag, type, count, value]) => {
    const head = Buffer.concat([bigEndian(2, tag, type), bigEndian(4, count)]);
    if (value.length <= 4) return Buffer.concat([head, value], 12);
    const entry = Buffer.concat([head, bigEndian(4, next)]);
    values.push(Buffer.concat([value], value.length + (value.length % 2)));
    next += values.at(-1)!.length;
    return entry;
  });
  return Buffer.concat([bigEndian(2, fields.length), ...entries, bigEndian(4, 0), ...values]);
}

function tiffOf({ shotAt, offsetMinutes, location }: ClipMetadata): Buffer | null {
  const sections: [tag: number, fields: Field[]][] = [];
  if (shotAt !== null) {
    const { time, zone } = wallClock(shotAt, offsetMinutes ?? 0);
    const date = time.replaceAll('-', ':').replace('T', ' ');
    sections.push([TAGS.exif, [text(TAGS.dateTimeOriginal, date), text(TAGS.offsetTimeOriginal, zone)]]);
  }
  const position = location && positionIn(location);
  if (position) {
    const { latitude, longitude } = position;
    const version: Field = [0, TYPES.byte, 4, Buffer.of(2, 3, 0, 0)];
    const north = [text(1, latitude < 0 ? 'S' : 'N'), degrees(2, latitude)];
    sections.push([TAGS.gps, [version, ...north, text(3, longitude < 0 ? 'W' : 'E'), degrees(4, longitude)]]);
  }
  if (sections.length === 0) return null;
  const directories: Buffer[] = [];
  let offset = TIFF_HEADER.length + directoryBytes(sections.length);
  const pointers = sections.map(([tag, fields]): Field => {
    const pointer = bigEndian(4, offset);
    directories.push(directory(fields, offset));
    offset += directories.at(-1)!.length;
    return [tag, TYPES.long, 1, pointer];
  });
  return Buffer.concat([TIFF_HEADER, directory(pointers, TIFF_HEADER.length), ...directories]);
}

export function withExif(picture: Buffer, format: 'png' | 'jpeg', metadata: ClipMetadata): Buffer {
  const tiff = tiffOf(metadata);
  if (!tiff) return picture;
  const inserted = (at: number, ...parts: Buffer[]): Buffer =>
    Buffer.concat([picture.subarray(0, at), ...parts, picture.subarray(at)]);
  if (format === 'jpeg') return inserted(2, bigEndian(2, 0xffe1, tiff.length + 8), Buffer.from('Exif\0\0'), tiff);
  const chunk = Buffer.concat([Buffer.from('eXIf'), tiff]);
  return inserted(PNG_HEAD_BYTES, bigEndian(4, tiff.length), chunk, bigEndian(4, crc32(chunk)));
}
