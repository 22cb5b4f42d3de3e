// The frames of a stretch of an MPEG transport stream (ISO/IEC 13818-1). It has no index, so the stretch is scanned.
// The stream's small cells are called transport packets here, and a frame's data is one PES packet, or two for its fields.
import { framesPerSecond, type VideoInfo } from '../../base/video-info.ts';
import { roundedTime } from '../decode.ts';
import { declined } from '../unreadable.ts';
import { startsSequence } from './nal-units.ts';
import type { PacketEntry, PacketTable, VideoFile } from './packet-table.ts';

const PACKET_BYTES = 188;
/** AVCHD and Blu-ray put a time of arrival before each transport packet. */
const ARRIVAL_BYTES = 4;
const SYNC = 0x47;
const FLAGS = { startsPes: 0x40, hasAdaptation: 0x20, hasPayload: 0x10, hasPts: 0x80 };
/** Offsets in a PES packet's header. */
const PES = { streamId: 3, flags: 7, headerLength: 8, pts: 9 };
const CLOCK = { ticksPerSecond: 90_000, period: 2 ** 33 };
/** Transport packets in one read: few while seeking, and more while scanning. */
const READ = { seeking: 512, scanning: 8192 };
/** How many seconds before a stretch to look for its keyframe. */
const PRE_ROLLS = [2, 12, 60, Infinity];
/** No frame comes in the stream this many seconds after one that is shown later. */
const REORDERING_SECONDS = 1;
/** What begins within this share of a frame is its second field. */
const FIELD_SHARE = 0.75;

const pidOf = (bytes: Buffer, at: number): number => bytes.readUInt16BE(at + 1) & 0x1fff;
const startsPes = (bytes: Buffer, at: number): boolean => (bytes[at + 1]! & FLAGS.startsPes) !== 0;

function payloadOf(bytes: Buffer, at: number): Buffer {
  const flags = bytes[at + 3]!;
  const header = 4 + (flags & FLAGS.hasAdaptation ? 1 + bytes[at + 4]! : 0);
  return bytes.subarray(at + (flags & FLAGS.hasPayload ? header : PACKET_BYTES), at + PACKET_BYTES);
}

const isVideoPes = (pes: Buffer): boolean => pes.length > PES.pts && pes.readUInt32BE(0) >> 4 === 0x1e;
const dataOf = (pes: Buffer): Buffer => pes.subarray(PES.pts + pes[PES.headerLength]!);

/** 33 bits in three parts, each followed by a marker bit. */
function ptsOf(pes: Buffer): number {
  const high = (pes[PES.pts]! >> 1) & 7;
  return high * 2 ** 30 + (pes.readUInt16BE(PES.pts + 1) >> 1) * 2 ** 15 + (pes.readUInt16BE(PES.pts + 3) >> 1);
}

class TransportStream {
  readonly #file: VideoFile;
  readonly #video: VideoInfo;
  readonly #prefix: number;
  readonly #stride: number;
  #pid: number | undefined;

  constructor(file: VideoFile, video: VideoInfo, prefix: number) {
    this.#file = file;
    this.#video = video;
    this.#prefix = prefix;
    this.#stride = prefix + PACKET_BYTES;
  }

  /** The byte from which all frames are shown about `time` or later, found by bisection. */
  async seek(time: number): Promise<number> {
    let low = 0;
    for (let high = Math.floor(this.#file.size / this.#stride); time > 0 && high - low > READ.seeking;) {
      const middle = Math.floor((low + high) / 2);
      const { value: first } = await this.#starts(middle * this.#stride, READ.seeking).next();
      if (first && first.time <= time) low = middle;
      else high = middle;
    }
    return low * this.#stride;
  }

  /** The frames from a byte on, to a little past the time `until`. */
  async scan(from: number, until: number): Promise<PacketEntry[]> {
    const fieldSeconds = this.#video.interlaced ? FIELD_SHARE / framesPerSecond(this.#video) : 0;
    const packets: PacketEntry[] = [];
    for await (const packet of this.#starts(from, READ.scanning)) {
      const previous = packets.at(-1);
      if (previous && packet.time >= previous.time && packet.time <= previous.time + fieldSeconds) continue;
      if (previous) previous.size = packet.position - previous.position;
      if (packet.time > until + REORDERING_SECONDS) break;
      packets.push(packet);
    }
    return packets;
  }

  unwrap(bytes: Buffer): Buffer {
    const parts: Buffer[] = [];
    for (let at = this.#prefix; at + PACKET_BYTES <= bytes.length; at += this.#stride) {
      if (pidOf(bytes, at) !== this.#pid) continue;
      parts.push(startsPes(bytes, at) ? dataOf(payloadOf(bytes, at)) : payloadOf(bytes, at));
    }
    return Buffer.concat(parts);
  }

  /** The video's PES packets that have a time. Each is taken to reach the file's end, as the next is not yet known. */
  async *#starts(from: number, perRead: number): AsyncGenerator<PacketEntry, void> {
    for (let start = from; start < this.#file.size; start += perRead * this.#stride) {
      const bytes = await this.#file.read(start, perRead * this.#stride);
      for (let at = this.#prefix; at + PACKET_BYTES <= bytes.length; at += this.#stride) {
        if (bytes[at] !== SYNC) throw declined('its transport packets are out of step');
        const pes = startsPes(bytes, at) && payloadOf(bytes, at);
        if (!pes || !isVideoPes(pes) || !(pes[PES.flags]! & FLAGS.hasPts)) continue;
        this.#pid ??= pidOf(bytes, at);
        if (this.#pid !== pidOf(bytes, at)) throw declined('it has several video tracks');
        const position = start + at - this.#prefix;
        const isKey = startsSequence(this.#video.codec, dataOf(pes));
        yield { time: this.#timeOf(ptsOf(pes)), isKey, position, size: this.#file.size - position };
      }
    }
  }

  /** The clock wraps around, so a timestamp means the time that is nearest to the video's middle. */
  #timeOf(pts: number): number {
    const period = CLOCK.period / CLOCK.ticksPerSecond;
    const time = pts / CLOCK.ticksPerSecond - this.#video.startTime;
    return roundedTime(time - period * Math.round((time - this.#video.duration / 2) / period));
  }
}

/** The packets from a keyframe at or before `from`, to a little past `until`. */
export async function transportTable(
  file: VideoFile,
  video: VideoInfo,
  from: number,
  until: number,
): Promise<PacketTable> {
  const head = await file.read(0, 2 * PACKET_BYTES);
  const stream = new TransportStream(file, video, head[0] === SYNC && head[PACKET_BYTES] === SYNC ? 0 : ARRIVAL_BYTES);
  let packets: PacketEntry[] = [];
  for (const preRoll of PRE_ROLLS) {
    const start = await stream.seek(from - preRoll);
    packets = await stream.scan(start, until);
    if (start === 0 || packets.some(({ isKey, time }) => isKey && time <= from)) break;
  }
  return { packets, codecTag: '', width: 0, height: 0, unwrap: (bytes) => stream.unwrap(bytes) };
}
