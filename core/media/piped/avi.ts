// The index of an AVI in which every frame is a keyframe: `idx1`, or OpenDML's for a file of over a gigabyte.
import type { VideoInfo } from '../../base/video-info.ts';
import { roundedTime } from '../decode.ts';
import { declined } from '../unreadable.ts';
import { MOST_PACKETS, type PacketEntry, type PacketTable, type VideoFile } from './packet-table.ts';

type Extent = Pick<PacketEntry, 'position' | 'size'>;
/** A list goes by the name of its kind, which is left out of its extent. */
type Chunk = Extent & { name: string };

const HEADER_BYTES = 8;
const NAME_BYTES = 4;
const MOST_CHUNKS = 64;
/** Offsets in `strh`, and in `strf`'s bitmap header. */
const STREAM = { codecTag: 4, scale: 20, rate: 24, start: 28 };
const BITMAP = { width: 4, height: 8 };
/** Offsets in both levels of an OpenDML index. */
const OPEN_DML = { count: 4, base: 12, rows: 24 };
const NOT_KEY = 2 ** 31;

async function chunksIn(file: VideoFile, parent: Extent | undefined): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  if (!parent) return chunks;
  const end = Math.min(file.size, parent.position + parent.size);
  for (let at = parent.position; at + HEADER_BYTES <= end && chunks.length < MOST_CHUNKS;) {
    const head = await file.read(at, HEADER_BYTES + NAME_BYTES);
    const size = head.readUInt32LE(NAME_BYTES);
    const isList = /^(RIFF|LIST)/.test(head.toString('latin1'));
    const name = isList ? head.toString('latin1', HEADER_BYTES) : head.toString('latin1', 0, NAME_BYTES);
    const skipped = isList ? NAME_BYTES : 0;
    chunks.push({ name, position: at + HEADER_BYTES + skipped, size: size - skipped });
    at += HEADER_BYTES + size + (size % 2);
  }
  return chunks;
}

const named = (chunks: Chunk[], wanted: string): Chunk | undefined => chunks.find(({ name }) => name === wanted);

async function contentOf(file: VideoFile, chunk: Extent | undefined): Promise<Buffer> {
  return chunk ? file.read(chunk.position, chunk.size) : Buffer.alloc(0);
}

/** The upper level lists the parts of the index, and each part its frames. */
async function openDmlFrames(file: VideoFile, upper: Buffer): Promise<Extent[]> {
  const frames: Extent[] = [];
  for (let row = 0; upper.length > 0 && row < upper.readUInt32LE(OPEN_DML.count); row++) {
    const at = OPEN_DML.rows + 16 * row;
    const part = await file.read(Number(upper.readBigUInt64LE(at)) + HEADER_BYTES, upper.readUInt32LE(at + 8));
    const base = Number(part.readBigUInt64LE(OPEN_DML.base));
    const count = part.readUInt32LE(OPEN_DML.count);
    if (frames.length + count > MOST_PACKETS) throw declined('it has too many frames');
    for (let frame = 0; frame < count; frame++) {
      const entry = OPEN_DML.rows + 8 * frame;
      frames.push({ position: base + part.readUInt32LE(entry), size: part.readUInt32LE(entry + 4) % NOT_KEY });
    }
  }
  return frames;
}

/** A row is a chunk's name, flags, offset and size. Offsets count from the file's start, or from the name `movi`. */
function idx1Frames(index: Buffer, stream: number, movie: Extent): Extent[] {
  const base = index.readUInt32LE(8) < movie.position ? movie.position - NAME_BYTES : 0;
  const prefix = String(stream).padStart(2, '0');
  const frames: Extent[] = [];
  for (let at = 0; at + 16 <= index.length; at += 16) {
    if (index.toString('latin1', at, at + 2) !== prefix) continue;
    frames.push({ position: base + index.readUInt32LE(at + 8) + HEADER_BYTES, size: index.readUInt32LE(at + 12) });
  }
  return frames;
}

export async function aviTable(file: VideoFile, video: VideoInfo): Promise<PacketTable> {
  const [first, ...further] = await chunksIn(file, { position: 0, size: file.size });
  const top = await chunksIn(file, first);
  const streams = (await chunksIn(file, named(top, 'hdrl'))).filter(({ name }) => name === 'strl');
  const parts = await chunksIn(file, streams[video.stream]);
  const header = await contentOf(file, named(parts, 'strh'));
  const format = await contentOf(file, named(parts, 'strf'));
  const movie = named(top, 'movi');
  // `iavs` is DV with its sound inside.
  const kind = header.toString('latin1', 0, NAME_BYTES);
  if (!movie || (kind !== 'vids' && kind !== 'iavs')) throw declined('FFmpeg numbers its tracks differently');

  let frames = await openDmlFrames(file, await contentOf(file, named(parts, 'indx')));
  if (frames.length === 0 && !named(further, 'AVIX'))
    frames = idx1Frames(await contentOf(file, named(top, 'idx1')), video.stream, movie);
  const frameSeconds = header.readUInt32LE(STREAM.scale) / header.readUInt32LE(STREAM.rate);
  if (!Number.isFinite(frameSeconds) || frameSeconds === 0) throw declined('its clock has no rate');
  const start = header.readUInt32LE(STREAM.start) * frameSeconds - video.startTime;
  const packets = frames.map((frame, at) => ({ ...frame, time: roundedTime(start + at * frameSeconds), isKey: true }));
  return {
    // An empty chunk stands for a frame that was dropped.
    packets: packets.filter(({ size }) => size > 0),
    codecTag: header.toString('latin1', STREAM.codecTag, STREAM.codecTag + NAME_BYTES),
    width: kind === 'vids' ? format.readUInt16LE(BITMAP.width) : 0,
    height: kind === 'vids' ? Math.abs(format.readInt16LE(BITMAP.height)) : 0,
  };
}
