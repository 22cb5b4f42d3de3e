// Turns packets into frames. Decoders are kept between files, as one camera's clips all need the same one.
import { MAX_PIXELS } from '../arguments.ts';
import { declined } from '../unreadable.ts';
import {
  allocated,
  check,
  type CodecContext,
  type CodecParameters,
  type Libav,
  type Packet,
  type RawFrame,
  setOptions,
} from './binding.ts';
import type { Packets } from './packets.ts';
import { Pool } from '../pool.ts';

/** FFmpeg's names for the frames to leave out, and to leave without deblocking. */
export interface Skip {
  frames: 'default' | 'noref';
  loopFilter: 'default' | 'all';
}

const CORRUPT = 1;
const pool = new Pool<Decoder>(6);

export class Decoder {
  readonly #libav: Libav;
  readonly #context: CodecContext;
  readonly #key: string;
  /** Interlaced H.264 may keep each field of a frame in a packet of its own. */
  #hasFieldPackets = false;

  private constructor(libav: Libav, parameters: CodecParameters, threads: number, key: string) {
    const codec = libav.Codec.findDecoder(parameters.codecId);
    if (!codec) throw declined('they have no decoder for it');
    this.#libav = libav;
    this.#key = key;
    this.#context = new libav.CodecContext();
    this.#context.allocContext3(codec);
    check(this.#context.parametersToContext(parameters), 'setting up the decoder');
    setOptions(libav, this.#context, { threads, max_pixels: MAX_PIXELS });
    check(this.#context.open2Sync(codec, null), 'opening the decoder');
  }

  /** `family` keeps apart the streams that describe themselves as they go, and so all look alike from outside. */
  static borrow(libav: Libav, parameters: CodecParameters, threads: number, family: string): Decoder {
    const { codecId, codecTagString, width, height, extradata } = parameters;
    const key = [codecId, codecTagString, width, height, threads, extradata?.toString('base64') ?? family].join();
    return pool.take(key) ?? new Decoder(libav, parameters, threads, key);
  }

  giveBack(): void {
    this.#context.flushBuffers();
    pool.keep(this.#key, this, this.#context);
  }

  free(): void {
    this.#context.freeContext();
  }

  /** Forgets all earlier packets. */
  restart(skip: Skip): void {
    this.#context.flushBuffers();
    setOptions(this.#libav, this.#context, { skip_frame: skip.frames, skip_loop_filter: skip.loopFilter });
  }

  /** Null says that no more will come. */
  send(packet: Packet | null): void {
    check(this.#context.sendPacketSync(packet), 'decoding');
  }

  /** The next frame that is ready, which the caller frees. */
  receive(): RawFrame | null {
    const frame = allocated(this.#libav.Frame);
    const isReady = this.#context.receiveFrameSync(frame) >= 0;
    if (isReady && frame.decodeErrorFlags === 0 && !(frame.flags & CORRUPT)) return frame;
    frame.free();
    if (isReady) throw declined('a picture is damaged');
    return null;
  }

  /**
   * Decodes the keyframe that `packets` has just given, and nothing else. As no frame will be built on it, the
   * loop filter can be skipped: it smooths block edges, which shrinking hides anyway.
   */
  async decodeKeyframe(keyframe: Packet, packets: Packets, skipsLoopFilter: boolean): Promise<RawFrame> {
    const secondField = this.#hasFieldPackets ? await packets.next() : null;
    try {
      this.restart({ frames: 'default', loopFilter: skipsLoopFilter ? 'all' : 'default' });
      this.send(keyframe);
      if (secondField) this.send(secondField.packet);
    } finally {
      secondField?.packet.free();
    }
    this.send(null);
    const frame = this.receive();
    if (frame) return frame;
    this.#hasFieldPackets = !this.#hasFieldPackets;
    if (!this.#hasFieldPackets) throw declined('a keyframe gave no picture');
    return this.decodeKeyframe(keyframe, packets, skipsLoopFilter);
  }
}
