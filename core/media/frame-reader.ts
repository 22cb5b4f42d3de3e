// Joins FFmpeg's three outputs (pixels, JPEGs and times) into frames, and holds it back while they wait.
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';
import type { Picture, Size } from '../base/picture.ts';
import { TIME_BASE } from './arguments.ts';
import { type Ending, type Running, stalled, start } from './process.ts';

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

export class FrameReader {
  readonly #size: Size;
  readonly #withJpegs: boolean;
  readonly #pixels: Uint8Array[] = [];
  readonly #jpegs: Buffer[] = [];
  readonly #times: number[] = [];
  #wake = (): void => {};

  constructor(size: Size, withJpegs: boolean) {
    this.#size = size;
    this.#withJpegs = withJpegs;
  }

  /** Yields the frames, and then returns how FFmpeg ended. Leaving early stops FFmpeg. */
  async *read(program: string, args: string[], stallSeconds: number): AsyncGenerator<RawFrame, Ending> {
    let afterDamage = false;
    const running = start(program, args, (line) => (afterDamage ||= DAMAGE.test(line)));
    let ending: Ending | undefined;
    this.#collectPixels(running);
    this.#collectJpegs(running);
    this.#collectTimes(running);
    void running.ended.then((result) => {
      ending = result;
      this.#wake();
    });
    try {
      for (;;) {
        if (!this.#isFull()) running.stdout.resume();
        if (this.#ready() > 0) {
          const picture = { width: this.#size.width, height: this.#size.height, rgb: this.#pixels.shift()! };
          // The log is another pipe, so let what was written before this frame be read.
          await setImmediate();
          yield { timestamp: this.#times.shift()!, afterDamage, picture, jpeg: this.#jpegs.shift() ?? null };
        } else if (ending?.notStarted) throw ending.notStarted;
        else if (ending) return ending;
        else await this.#progress(stallSeconds);
      }
    } finally {
      running.stop();
    }
  }

  #ready(): number {
    return Math.min(this.#pixels.length, this.#times.length, this.#withJpegs ? this.#jpegs.length : Infinity);
  }

  #isFull(): boolean {
    return this.#ready() * 3 * this.#size.width * this.#size.height >= AHEAD_BYTES;
  }

  #progress(stallSeconds: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const watchdog = setTimeout(() => reject(stalled(stallSeconds)), stallSeconds * 1000);
      this.#wake = () => {
        clearTimeout(watchdog);
        resolve();
      };
    });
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
