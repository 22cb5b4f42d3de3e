// Joins FFmpeg's three outputs (pixels, JPEGs and times) into frames, and holds it back while they wait.
import { createInterface } from 'node:readline';
import type { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Picture, Size } from '../base/picture.ts';
import { everyFrameOnce, TIME_BASE } from './arguments.ts';
import { THUMBNAIL_QUANTISER, thumbnailFilters } from './filters.ts';
import type { Ffmpeg } from './find.ts';
import { type Ending, type Running, start, unlessStalled } from './process.ts';

export interface RawFrame {
  /** In the file's own timestamps. */
  timestamp: number;
  picture: Picture;
  jpeg: Buffer | null;
  /** The decoder has reported broken pictures by now. */
  afterDamage: boolean;
}

/** Decoding runs this far ahead of the model. */
const AHEAD_BYTES = 4 * 2 ** 20;
const DAMAGE = /\[error\] .*(error while decoding|decode_slice_header error|Could not find ref)|\[info\] concealing/;
/** From release 7, an FFmpeg that has failed still waits for its input to end. */
const GIVING_UP = /\[fatal\]|\[error\] .*Task finished with error/;

/** The arguments that make FFmpeg write what a `FrameReader` reads. `chain` is a graph that gives pictures of `size`. */
export function frameOutputs(ffmpeg: Ffmpeg, chain: string, size: Size, thumbnails: boolean): string[] {
  const toJpeg = thumbnailFilters(size);
  const branches = thumbnails ? `split=3[picture][times][copy];[copy]${toJpeg}[thumbnail]` : 'split[picture][times]';
  const output = [...everyFrameOnce(ffmpeg), '-threads', '1', '-flush_packets', '1'];
  const jpegs = ['-c:v', 'mjpeg', '-q:v', String(THUMBNAIL_QUANTISER), '-f', 'mpjpeg', 'pipe:3'];
  return [
    ...['-filter_complex', `${chain},${branches}`],
    ...['-map', '[picture]', ...output, '-f', 'rawvideo', 'pipe:1'],
    ...['-map', '[times]', ...output, '-c:v', 'rawvideo', '-f', 'framecrc', 'pipe:4'],
    ...(thumbnails ? ['-map', '[thumbnail]', ...output, ...jpegs] : []),
  ];
}

/** Starts FFmpeg, which runs until it ends or is stopped. */
export class FrameReader {
  readonly #running: Running;
  readonly #size: Size;
  readonly #withJpegs: boolean;
  readonly #pixels: Uint8Array[] = [];
  readonly #jpegs: Buffer[] = [];
  readonly #times: number[] = [];
  #afterDamage = false;
  #isStopped = false;
  #ending: Ending | undefined;
  #wake = (): void => {};

  constructor(program: string, args: string[], output: { size: Size; thumbnails?: boolean }, input?: 'open') {
    this.#size = output.size;
    this.#withJpegs = output.thumbnails ?? false;
    const onLine = (line: string): void => {
      this.#afterDamage ||= DAMAGE.test(line);
      if (GIVING_UP.test(line)) this.#running.stdin?.end();
    };
    this.#running = start(program, args, onLine, input);
    this.#collectPixels(this.#running);
    this.#collectJpegs(this.#running);
    this.#collectTimes(this.#running);
    void this.#running.ended.then((ending) => {
      this.#ending = ending;
      this.#wake();
    });
  }

  /** For one that was started with its input `open`. */
  get input(): Writable {
    return this.#running.stdin!;
  }

  get hasEnded(): boolean {
    return this.#isStopped || this.#ending !== undefined;
  }

  /** The next frame, or after the last one how FFmpeg ended. */
  async next(stallSeconds: number): Promise<RawFrame | Ending> {
    for (;;) {
      if (!this.#isFull()) this.#running.stdout.resume();
      if (this.#ready() > 0) break;
      if (this.#ending?.notStarted) throw this.#ending.notStarted;
      if (this.#ending) return this.#ending;
      await unlessStalled(new Promise<void>((resolve) => (this.#wake = resolve)), stallSeconds);
    }
    // The log is another pipe, so let what was written before this frame be read.
    await setImmediate();
    const picture = { width: this.#size.width, height: this.#size.height, rgb: this.#pixels.shift()! };
    return {
      timestamp: this.#times.shift()!,
      afterDamage: this.#afterDamage,
      picture,
      jpeg: this.#jpegs.shift() ?? null,
    };
  }

  stop(): void {
    this.#isStopped = true;
    this.#running.stop();
  }

  #ready(): number {
    return Math.min(this.#pixels.length, this.#times.length, this.#withJpegs ? this.#jpegs.length : Infinity);
  }

  #isFull(): boolean {
    return this.#ready() * 3 * this.#size.width * this.#size.height >= AHEAD_BYTES;
  }

  /** One line a frame: stream, decoding time, presentation time and more. */
  #collectTimes({ sideOutputs: [, input] }: Running): void {
    createInterface({ input }).on('line', (line) => {
      if (line.startsWith('#')) return;
      this.#times.push(Number(line.split(',')[2]) / TIME_BASE);
      this.#wake();
    });
  }

  #collectPixels({ stdout }: Running): void {
    const bytes = 3 * this.#size.width * this.#size.height;
    let frame = Buffer.allocUnsafeSlow(bytes);
    let filled = 0;
    stdout.on('data', (chunk: Buffer) => {
      for (let used = 0; used < chunk.length;) {
        const copied = chunk.copy(frame, filled, used);
        used += copied;
        filled += copied;
        if (filled < bytes) continue;
        this.#pixels.push(frame);
        frame = Buffer.allocUnsafeSlow(bytes);
        filled = 0;
        this.#wake();
      }
      if (this.#isFull()) stdout.pause();
    });
  }

  /** They come as MIME parts, each with its length. */
  #collectJpegs({ sideOutputs: [input] }: Running): void {
    let rest = Buffer.alloc(0);
    input.on('data', (chunk: Buffer) => {
      rest = Buffer.concat([rest, chunk]);
      for (let head; (head = /content-length: (\d+)\r\n\r\n/i.exec(rest.toString('latin1', 0, 200)));) {
        const from = head.index + head[0].length;
        const to = from + Number(head[1]);
        if (rest.length < to) break;
        this.#jpegs.push(Buffer.from(rest.subarray(from, to)));
        rest = rest.subarray(to);
        this.#wake();
      }
    });
  }
}
