// An FFmpeg program that stays running and decodes the packets that it is sent. Starting one costs as much as
// several frames, so it is kept for the next clip of the same kind.
import { codeOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import type { WorkingSize } from '../../base/picture.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { MAX_PIXELS, preamble } from '../arguments.ts';
import type { Frame } from '../decode.ts';
import { pictureFilters } from '../filters.ts';
import type { Ffmpeg } from '../find.ts';
import { frameOutputs, FrameReader } from '../frame-reader.ts';
import { Pool } from '../pool.ts';
import { unlessStalled } from '../process.ts';
import { declined } from '../unreadable.ts';
import type { PacketTable } from './packet-table.ts';

export interface Decoding {
  ffmpeg: Ffmpeg;
  video: VideoInfo;
  table: PacketTable;
  size: WorkingSize;
  thumbnails: boolean;
  skipsLoopFilter: boolean;
}

const IDLE_SECONDS = 5;
/** Each takes tens of megabytes. */
const MOST_IDLE = 3;
/** It has one frame to decode, so it gets this share of the time that a program may otherwise be silent. */
const SILENCE_SHARE = 1 / 6;
/** A build that has kept this many pictures of a codec back in a row is not asked again. */
const MOST_SILENCES = 2;
const IVF = { headerBytes: 32, packetHeaderBytes: 12 };

const pool = new Pool<DecoderProcess>(MOST_IDLE);
const silences = new Map<string, number>();

function commandFor({ ffmpeg, video, table, size, thumbnails, skipsLoopFilter }: Decoding): string[] {
  const shape = table.pixelAspect ? [`setsar=${table.pixelAspect}`] : [];
  // A packet's timestamp is odd if its picture is wanted.
  const chain = ["select='mod(pts,2)'", ...shape, ...pictureFilters(ffmpeg, video, size)];
  return [
    ...[...preamble('error'), '-xerror', '-copyts', '-filter_complex_threads', '1'],
    // Threads, parsers and probing would each wait for further packets.
    ...['-threads', '1', '-fflags', '+noparse+nofillin', '-nofind_stream_info'],
    // With these, H.264's decoder drops no picture for being out of order, or for following a recovery point.
    ...(video.codec === 'h264' ? ['-strict', 'strict', '-flags2', '+showall'] : []),
    ...(skipsLoopFilter ? ['-skip_loop_filter', 'all'] : []),
    ...['-noautorotate', '-max_pixels', String(MAX_PIXELS), '-c:v', video.codec, '-f', 'ivf', '-i', 'pipe:0'],
    ...frameOutputs(ffmpeg, `[0:0]${chain.join(',')}`, size, thumbnails),
  ];
}

/** IVF is the simplest container that FFmpeg reads: this header, and a size and a time before each packet. */
function ivfHeader({ codecTag, width, height }: PacketTable): Buffer {
  const header = Buffer.alloc(IVF.headerBytes);
  header.write('DKIF');
  header.writeUInt16LE(IVF.headerBytes, 6);
  header.write(codecTag, 8, 'latin1');
  header.writeUInt16LE(width, 12);
  header.writeUInt16LE(height, 14);
  // One tick a second.
  header.writeUInt32LE(1, 16);
  header.writeUInt32LE(1, 20);
  return header;
}

/** After any failure it is stopped, so that a damaged clip leaves nothing behind for the next. */
export class DecoderProcess {
  readonly #key: string;
  readonly #buildAndCodec: string;
  readonly #silenceSeconds: number;
  readonly #reader: FrameReader;
  #timestamp = 0;
  #idle: NodeJS.Timeout | undefined;

  private constructor(decoding: Decoding, command: string[], key: string) {
    const { ffmpeg, video, table } = decoding;
    this.#key = key;
    this.#buildAndCodec = `${ffmpeg.path} ${video.codec}`;
    this.#silenceSeconds = SILENCE_SHARE * ffmpeg.stallSeconds;
    if ((silences.get(this.#buildAndCodec) ?? 0) >= MOST_SILENCES) throw declined('this FFmpeg holds pictures back');
    this.#reader = new FrameReader(ffmpeg.path, command, decoding, 'open');
    this.#reader.input.write(ivfHeader(table));
  }

  static borrow(decoding: Decoding, { fresh = false } = {}): DecoderProcess {
    const { ffmpeg, video, table } = decoding;
    const command = commandFor(decoding);
    // Streams that describe themselves as they go all look alike from outside, and are kept apart by their paths.
    const format = table.unwrap ? video.path : table.configuration?.toString('base64');
    const key = JSON.stringify([ffmpeg.path, command, table.codecTag, table.width, table.height, format]);
    const kept = fresh ? undefined : pool.take(key);
    if (!kept || kept.#reader.hasEnded) return new DecoderProcess(decoding, command, key);
    clearTimeout(kept.#idle);
    return kept;
  }

  giveBack(): void {
    if (this.#reader.hasEnded) return;
    this.#idle = setTimeout(() => pool.drop(this), 1000 * IDLE_SECONDS).unref();
    pool.keep(this.#key, this);
  }

  free(): void {
    clearTimeout(this.#idle);
    this.#reader.stop();
  }

  /** Decodes a frame that is needed only for others to be built from. It comes as packets, each in pieces. */
  async pass(packets: readonly Buffer[][]): Promise<void> {
    await this.#orStop(() => this.#send(packets, false));
  }

  decode(packets: readonly Buffer[][]): Promise<Omit<Frame, 'time'>> {
    return this.#orStop(async () => {
      const timestamp = await this.#send(packets, true);
      const frame = await this.#reader.next(this.#silenceSeconds);
      if ('ok' in frame) throw declined('the decoder failed');
      // Older builds conceal damage and carry on, in spite of `-xerror`.
      if (frame.afterDamage) throw declined('a picture is damaged');
      if (frame.timestamp !== timestamp) throw declined('the decoder gave another picture');
      silences.delete(this.#buildAndCodec);
      return { picture: frame.picture, thumbnail: frame.jpeg };
    });
  }

  /** Returns the frame's timestamp. */
  async #send(packets: readonly Buffer[][], isWanted: boolean): Promise<number> {
    const { input } = this.#reader;
    const timestamp = this.#timestamp + Number(isWanted);
    const pieces = packets.flatMap((packet, at) => {
      const header = Buffer.alloc(IVF.packetHeaderBytes);
      header.writeUInt32LE(packet.reduce((bytes, piece) => bytes + piece.length, 0));
      header.writeBigUInt64LE(BigInt(at === 0 ? timestamp : this.#timestamp), 4);
      this.#timestamp += 2;
      return [header, ...packet];
    });
    const failure = new Promise((resolve) => input.write(Buffer.concat(pieces), resolve));
    if (await unlessStalled(failure, this.#silenceSeconds)) throw declined('the decoder failed');
    return timestamp;
  }

  async #orStop<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      this.free();
      if (codeOf(error) !== 'stalled') throw error;
      logFailure('ffmpeg', 'It kept a picture back, so it is given the whole file to read.');
      silences.set(this.#buildAndCodec, (silences.get(this.#buildAndCodec) ?? 0) + 1);
      throw declined('the decoder gave no picture');
    }
  }
}
