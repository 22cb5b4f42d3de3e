// The sample tables of MP4 and QuickTime: ISO/IEC 14496-12, sections 8.5 to 8.7.
import { bytesIn, type ByteSource } from '../../base/byte-source.ts';
import { type Box, boxAt, boxesIn, contentOf, HEADER_BYTES } from '../../base/mp4-boxes.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { roundedTime } from '../decode.ts';
import { declined } from '../unreadable.ts';
import { MOST_PACKETS, type PacketEntry, type PacketTable, type VideoFile } from './packet-table.ts';

/** The `moov` box, in memory. */
export interface Movie {
  source: ByteSource;
  box: Box;
  clock: Clock;
  tracks: Track[];
}

/** What `mvhd` and `mdhd` hold. */
interface Clock {
  /** Seconds since 1904. */
  created: number;
  ticksPerSecond: number;
  seconds: number;
}

export interface Track {
  /** Such as `vide` or `soun`. */
  handler: string;
  clock: Clock;
  /** The track plays from the tick `firstTick`, for `seconds`, after `delay` seconds. Null if it is edited further. */
  edit: { delay: number; firstTick: number; seconds: number } | null;
  /** The display matrix, then the width and the height to show it at. */
  geometry: Buffer;
  /** The content of a box of the sample table. */
  table: (type: string) => Buffer;
}

/** The version and flags that begin a table, and its count of rows. */
const TABLE_HEAD = 8;
const GEOMETRY_BYTES = 44;
/** 1 in the fixed point of matrices and rates. */
const ONE = 0x10000;
/** In `stsd`, the offsets of its first video description's fields. */
const DESCRIPTION = { codecTag: 12, width: 40, height: 42, boxes: 94 };
const MOST_BOXES_BEFORE_MOVIE = 32;

function clockIn(header: Buffer): Clock {
  const isWide = header[0] === 1;
  const field = (narrow: number, wide: number): number =>
    isWide ? Number(header.readBigUInt64BE(wide)) : header.readUInt32BE(narrow);
  const ticksPerSecond = header.readUInt32BE(isWide ? 20 : 12);
  if (ticksPerSecond === 0) throw declined('its clock has no rate');
  return { created: field(4, 4), ticksPerSecond, seconds: field(16, 24) / ticksPerSecond };
}

/** A table's rows of 32-bit numbers, as one list. */
function numbersIn(table: Buffer, columns: number): number[] {
  if (table.length === 0) return [];
  const count = columns * table.readUInt32BE(4);
  if (TABLE_HEAD + 4 * count > table.length) throw declined('a table is cut short');
  return Array.from({ length: count }, (_, at) => table.readUInt32BE(TABLE_HEAD + 4 * at));
}

function editIn(list: Buffer, movie: Clock): Track['edit'] {
  if (list.length === 0) return { delay: 0, firstTick: 0, seconds: Infinity };
  // Version 1 has 64-bit fields, which only recordings of many hours need.
  if (list[0] !== 0) return null;
  const fields = numbersIn(list, 3);
  const isDelayed = (fields[1]! | 0) === -1;
  const [length, firstTick, rate, ...further] = fields.slice(isDelayed ? 3 : 0);
  if (!length || rate !== ONE || further.length > 0) return null;
  const delay = isDelayed ? fields[0]! / movie.ticksPerSecond : 0;
  return { delay, firstTick: firstTick!, seconds: length / movie.ticksPerSecond };
}

function movieIn(bytes: Buffer): Movie {
  const source = bytesIn(bytes);
  const box = { type: 'moov', start: 0, end: bytes.length };
  const content = (parent: Box, ...path: string[]): Buffer =>
    contentOf(source, boxAt(source, parent, ...path), Infinity);
  if (boxAt(source, box, 'mvex')) throw declined('it is in fragments');
  const clock = clockIn(content(box, 'mvhd'));
  const trackIn = (track: Box): Track => ({
    handler: content(track, 'mdia', 'hdlr').toString('latin1', 8, 12),
    clock: clockIn(content(track, 'mdia', 'mdhd')),
    edit: editIn(content(track, 'edts', 'elst'), clock),
    geometry: content(track, 'tkhd').subarray(-GEOMETRY_BYTES),
    table: (type) => content(track, 'mdia', 'minf', 'stbl', type),
  });
  const tracks = boxesIn(source, box).filter(({ type }) => type === 'trak');
  return { source, box, clock, tracks: tracks.map(trackIn) };
}

export async function readMovie(file: VideoFile): Promise<Movie> {
  for (let at = 0, passed = 0; passed < MOST_BOXES_BEFORE_MOVIE; passed++) {
    const [box] = boxesIn(bytesIn(await file.read(at, 2 * HEADER_BYTES)), { start: 0, end: file.size - at });
    if (!box) break;
    if (box.type === 'moov') return movieIn(await file.read(at + box.start, box.end - box.start));
    at += box.end;
  }
  throw declined('it has no MP4 header');
}

/** A signed value for each sample, from rows of a count and a value. Samples past the last row get 0. */
function runLengthDecoded(table: Buffer, samples: number): Int32Array {
  const rows = numbersIn(table, 2);
  const values = new Int32Array(samples);
  for (let row = 0, at = 0; row < rows.length; at += rows[row]!, row += 2)
    values.fill(rows[row + 1]!, at, at + rows[row]!);
  return values;
}

/** In ticks. */
export function sampleDurations({ table }: Track): Int32Array {
  const samples = table('stsz').readUInt32BE(8);
  if (samples > MOST_PACKETS) throw declined('it has too many frames');
  return runLengthDecoded(table('stts'), samples);
}

/** Samples lie end to end in chunks, and `stsc` says how many there are in each run of chunks. */
export function sampleExtents({ table }: Track, samples: number): Pick<PacketEntry, 'position' | 'size'>[] {
  const sizes = table('stsz');
  const commonSize = sizes.readUInt32BE(4);
  const halves = numbersIn(table('co64'), 2);
  const wide = Array.from({ length: halves.length / 2 }, (_, at) => halves[2 * at]! * 2 ** 32 + halves[2 * at + 1]!);
  const runs = numbersIn(table('stsc'), 3);
  const extents: Pick<PacketEntry, 'position' | 'size'>[] = [];
  let run = 0;
  for (const [chunk, start] of [...wide, ...numbersIn(table('stco'), 1)].entries()) {
    if (runs[run + 3] === chunk + 1) run += 3;
    for (let left = runs[run + 1]!, position = start; left > 0 && extents.length < samples; left--) {
      const size = commonSize || sizes.readUInt32BE(TABLE_HEAD + 4 + 4 * extents.length);
      extents.push({ position, size });
      position += size;
    }
  }
  if (extents.length < samples) throw declined('its tables disagree');
  return extents;
}

/** In the file's own timestamps. As in FFmpeg, the first frame that an edit shows is moved to the edit's start. */
function sampleTimes(track: Track): number[] {
  const { edit, clock, table } = track;
  if (!edit) throw declined('its edit list has several parts');
  const durations = sampleDurations(track);
  const offsets = runLengthDecoded(table('ctts'), durations.length);
  const ticks: number[] = [];
  for (let at = 0, decodedAt = 0; at < durations.length; decodedAt += durations[at++]!)
    ticks.push(decodedAt + offsets[at]!);
  const firstShown = ticks.reduce((least, tick) => (tick >= edit.firstTick ? Math.min(least, tick) : least), Infinity);
  if (firstShown === Infinity) throw declined('it shows no frame');
  const origin = edit.seconds < Infinity ? firstShown : 0;
  const end = edit.firstTick + Math.round(edit.seconds * clock.ticksPerSecond);
  return ticks.map((tick) => (tick < end ? edit.delay + (tick - origin) / clock.ticksPerSecond : Infinity));
}

/** From the `pasp` box, or else from a size to show that differs from the stored one. */
function pixelAspectOf({ geometry }: Track, stated: Buffer, width: number, height: number): string | undefined {
  const turning = [0, 4, 12, 16].map((at) => Math.abs(geometry.readInt32BE(at)));
  if (turning.some((factor) => factor !== 0 && factor !== ONE)) throw declined('its matrix stretches the picture');
  if (stated.length > 0 && stated.readUInt32BE(0) * stated.readUInt32BE(4) > 0)
    return `${stated.readUInt32BE(0)}/${stated.readUInt32BE(4)}`;
  const [across, down] = [geometry.readUInt16BE(36) * height, geometry.readUInt16BE(40) * width];
  return across !== down && across * down > 0 ? `${across}/${down}` : undefined;
}

export function mp4Table(movie: Movie, video: Pick<VideoInfo, 'stream' | 'startTime'>): PacketTable {
  const track = movie.tracks[video.stream];
  if (track?.handler !== 'vide') throw declined('FFmpeg numbers its tracks differently');
  const description = track.table('stsd');
  if (description.readUInt32BE(4) !== 1) throw declined('its format changes partway');
  const source = bytesIn(description);
  const extensions = boxesIn(source, { start: DESCRIPTION.boxes, end: description.length });
  const extension = (...types: string[]): Buffer =>
    contentOf(
      source,
      extensions.find(({ type }) => types.includes(type)),
    );
  const width = description.readUInt16BE(DESCRIPTION.width);
  const height = description.readUInt16BE(DESCRIPTION.height);
  const times = sampleTimes(track);
  // They count from 1. Without the table, every sample is a keyframe.
  const keyframes = new Set(numbersIn(track.table('stss'), 1));
  return {
    packets: sampleExtents(track, times.length).map(({ position, size }, at) => ({
      time: roundedTime(times[at]! - video.startTime),
      isKey: keyframes.size === 0 || keyframes.has(at + 1),
      position,
      size,
    })),
    codecTag: description.toString('latin1', DESCRIPTION.codecTag, DESCRIPTION.codecTag + 4),
    width,
    height,
    configuration: Buffer.from(extension('avcC', 'hvcC')),
    pixelAspect: pixelAspectOf(track, extension('pasp'), width, height),
  };
}
