// Finds a video's keyframes and packets by time, reading as little of the file as its container allows.
import { roundedTime, TOLERANCE } from '../decode.ts';
import { declined } from '../unreadable.ts';
import { check, type Packet, secondsOf, type Stream } from './binding.ts';
import type { Input } from './input.ts';

export interface TimedPacket {
  packet: Packet;
  /** Seconds from the start of playback. NaN if the packet does not say. */
  time: number;
  isKey: boolean;
}

const KEY = 1;
const SEEK = { forward: 0, backward: 1, toByte: 2 };
const DISCARD = { nothing: 0, allButKeyframes: 32, everything: 48 };
/** Seeks go by the time of decoding, which is up to this much earlier than the time of showing. */
const REORDERING_SECONDS = 0.25;
/** How far before the wanted time to seek. The next is tried when a seek lands late. */
const PRE_ROLLS = [0, REORDERING_SECONDS, 1.5, 4, 12, 60, Infinity];

export class Packets {
  readonly stream: Stream;
  readonly #input: Input;
  readonly #startTime: number;
  /** A transport stream has no index, and a seek in it lands between keyframes. */
  readonly #isIndexed: boolean;
  /** The time of the last packet read. */
  #position = -Infinity;

  constructor(input: Input, stream: number, startTime: number) {
    const wanted = input.streams[stream];
    if (wanted?.codecpar.codecType !== 0) throw declined('its tracks are not all in its header');
    for (const other of input.streams) if (other.index !== stream) other.discard = DISCARD.everything;
    this.stream = wanted;
    this.#input = input;
    this.#startTime = startTime;
    this.#isIndexed = input.container !== 'mpegts';
  }

  timeOf(ticks: bigint): number {
    return roundedTime(secondsOf(ticks, this.stream.timeBase) - this.#startTime);
  }

  /** In the order of decoding. The caller frees every packet that it is given. */
  async next(): Promise<TimedPacket | null> {
    const packet = await this.#input.read(this.stream.index);
    if (!packet) return null;
    const time = this.timeOf(packet.pts);
    if (!Number.isNaN(time)) this.#position = time;
    return { packet, time, isKey: (packet.flags & KEY) !== 0 };
  }

  /** The first keyframe from `time` on. Null if there is none, and perhaps if it is after `until`. */
  async keyframeFrom(time: number, until: number): Promise<TimedPacket | null> {
    const isReordered = !this.#isIndexed || this.stream.codecpar.videoDelay > 0;
    const earliest = time - (isReordered ? REORDERING_SECONDS : TOLERANCE);
    return this.#isIndexed ? this.#lookUp(time, earliest) : this.#scan(time, earliest, until);
  }

  /** A keyframe by `time`, or else the video's first. With an index, it is the last such. */
  async keyframeBefore(time: number): Promise<TimedPacket> {
    for (const preRoll of PRE_ROLLS.slice(this.#isIndexed ? 0 : 2)) {
      const isStart = time <= preRoll;
      // Some containers refuse to seek to before their first keyframe.
      const sought =
        (await this.#seek(isStart ? -1 : time - preRoll + TOLERANCE, SEEK.backward)) ||
        (isStart && (await this.#seek(-1, SEEK.forward)));
      const keyframe = sought ? await this.#nextKeyframe(isStart ? Infinity : time) : null;
      if (keyframe && (isStart || keyframe.time <= time + TOLERANCE)) return keyframe;
      keyframe?.packet.free();
      if (isStart) break;
    }
    throw declined('a seek found no keyframe');
  }

  /** The last keyframe by `time`, or else the video's first. */
  async lastKeyframeBy(time: number): Promise<TimedPacket> {
    const first = await this.keyframeBefore(time);
    if (this.#isIndexed) return first;
    let last = first.time;
    for (let next: TimedPacket | null = first; next; next = await this.#nextKeyframe(time)) {
      next.packet.free();
      if (next.time > time + TOLERANCE) break;
      last = next.time;
    }
    // Reading must go on from just after it, where its second field may be.
    return (await this.keyframeFrom(last, time)) ?? this.keyframeBefore(time);
  }

  /** The time of the first packet that a seek to `time` leads to, or NaN. */
  async landing(time: number): Promise<number> {
    const found = (await this.#seek(time, SEEK.backward)) ? await this.next() : null;
    found?.packet.free();
    return found?.time ?? NaN;
  }

  /** The time of the first packet after a byte of a transport stream, or NaN. */
  async timeAtByte(byte: number): Promise<number> {
    check(await this.#input.wait(this.#input.context.seekFrame(-1, BigInt(byte), SEEK.toByte)), 'seeking');
    for (let found; (found = await this.next());) {
      found.packet.free();
      if (!Number.isNaN(found.time)) return found.time;
    }
    return NaN;
  }

  close(): void {
    this.#input.close();
  }

  async #lookUp(time: number, earliest: number): Promise<TimedPacket | null> {
    const { startTime, duration } = this.stream;
    // A seek that fails is costly, and an MP4's index holds all that there is.
    if (this.#input.container === 'mov' && time + TOLERANCE >= this.timeOf(startTime + duration)) return null;
    let aim = this.#position < time ? Math.max(earliest, this.#position + TOLERANCE) : earliest;
    for (let missed = -Infinity; await this.#seek(aim, SEEK.forward);) {
      const keyframe = await this.#nextKeyframe(Infinity);
      if (!keyframe && this.#input.container === 'mov') throw declined('its index goes on where the file ends');
      if (!keyframe || keyframe.time >= time - TOLERANCE) return keyframe;
      keyframe.packet.free();
      // Some containers answer a seek past their end with their last frame.
      if (keyframe.time <= missed && aim >= time) break;
      aim = Math.max(aim, keyframe.time <= missed ? time : keyframe.time + TOLERANCE);
      missed = Math.max(missed, keyframe.time);
    }
    return null;
  }

  async #scan(time: number, earliest: number, until: number): Promise<TimedPacket | null> {
    const isFar = time <= this.#position || earliest > Math.max(0, this.#position) + REORDERING_SECONDS;
    if (isFar && !(await this.#seek(earliest, SEEK.backward))) return null;
    for (;;) {
      const keyframe = await this.#nextKeyframe(until);
      if (!keyframe || keyframe.time >= time - TOLERANCE) return keyframe;
      keyframe.packet.free();
    }
  }

  async #nextKeyframe(until: number): Promise<TimedPacket | null> {
    for (let found; (found = await this.next());) {
      if (found.isKey && !Number.isNaN(found.time)) return found;
      found.packet.free();
      if (found.isKey) throw declined('a keyframe has no time');
      if (found.time > until + REORDERING_SECONDS) break;
    }
    return null;
  }

  async #seek(time: number, direction: number): Promise<boolean> {
    // A transport stream's clock wraps around, and FFmpeg settles which side is which by the first packet that it reads.
    if (!this.#isIndexed && this.#position === -Infinity) (await this.next())?.packet.free();
    const { num, den } = this.stream.timeBase;
    const round = direction === SEEK.forward ? Math.ceil : Math.floor;
    const ticks = BigInt(round(((time + this.#startTime) * den) / num));
    // A seek that fails reads on to the end of the file, so it should pass over what it can. Only then: MP4's packets
    // get wrong times while others are passed over.
    if (this.#input.container === 'mov') this.stream.discard = DISCARD.allButKeyframes;
    const result = await this.#input.wait(this.#input.context.seekFrame(this.stream.index, ticks, direction));
    this.stream.discard = DISCARD.nothing;
    this.#position = Infinity;
    return result >= 0;
  }
}
