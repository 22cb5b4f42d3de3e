// One video's frames by time, from the FFmpeg program. The packets are found and read here, and piped to its decoder.
import { newQueue } from '../../base/queue.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { type Frame, TOLERANCE } from '../decode.ts';
import { hidesBlocks } from '../filters.ts';
import type { Ffmpeg } from '../find.ts';
import type { FrameOptions, FrameSource } from '../frame-choice.ts';
import { declined } from '../unreadable.ts';
import { DecoderProcess, type Decoding } from './decoder-process.ts';
import { configuredUnits, hasNalUnits, immediatePackets, isReference, kindOfKeyframe, unitsIn } from './nal-units.ts';
import { type PacketEntry, type PacketTable, parsing, VideoFile } from './packet-table.ts';
import { readPacketTable } from './tables.ts';

/** More frames than any codec reorders. */
const REORDERED_FRAMES = 32;
/** Where samples are so close that they are often decoded out of order, FFmpeg is quicker reading the file itself. */
const MOST_REWINDS = 3;

/** A worker has one core, so the clips that it reads at once take turns with one process, and do not start one each. */
const inTurn = newQueue();

/** Frame after frame from a keyframe. `first` and `next` are indexes of packets. */
interface Run {
  decoder: DecoderProcess;
  first: number;
  next: number;
}

export class PipedFrames implements FrameSource {
  readonly #file: VideoFile;
  readonly #decoding: Decoding;
  readonly #referencesOnly: boolean;
  readonly #codec: string;
  readonly #packets: readonly PacketEntry[];
  /** Indexes of packets. */
  readonly #keyframes: number[] = [];
  #found = 0;
  #run: Run | undefined;
  #rewinds = 0;

  private constructor(ffmpeg: Ffmpeg, video: VideoInfo, file: VideoFile, table: PacketTable, options: FrameOptions) {
    this.#file = file;
    this.#decoding = {
      ffmpeg,
      video,
      table,
      size: options.size,
      thumbnails: options.thumbnails,
      skipsLoopFilter: false,
    };
    this.#referencesOnly = options.referencesOnly && hasNalUnits(video.codec);
    this.#codec = video.codec;
    this.#packets = table.packets;
    for (const [index, { isKey }] of table.packets.entries()) if (isKey) this.#keyframes.push(index);
  }

  /** For the frames from `from` to `until`. */
  static async open(
    ffmpeg: Ffmpeg,
    video: VideoInfo,
    from: number,
    until: number,
    options: FrameOptions,
  ): Promise<PipedFrames> {
    const file = await VideoFile.open(video.path, ffmpeg.stallSeconds);
    try {
      return new PipedFrames(ffmpeg, video, file, await readPacketTable(file, video, from, until), options);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  async findKeyframeFrom(time: number): Promise<number> {
    this.#found = this.#keyframes[this.#keyframesBefore(time - TOLERANCE)] ?? this.#packets.length;
    return this.#packets[this.#found]?.time ?? Infinity;
  }

  async findKeyframeBefore(time: number): Promise<number> {
    this.#found = this.#keyframeBy(time);
    return this.#packets[this.#found]!.time;
  }

  keyframe(): Promise<Frame> {
    return parsing(async () => {
      const { video, size } = this.#decoding;
      const units = await this.#read(this.#found);
      const packets = this.#prepared(units, true);
      const frame = await inTurn(() => {
        const decoder = DecoderProcess.borrow({ ...this.#decoding, skipsLoopFilter: hidesBlocks(video, size) });
        return decoder.decode(packets).finally(() => decoder.giveBack());
      });
      return { ...frame, time: Math.max(0, this.#packets[this.#found]!.time) };
    });
  }

  frameFrom(time: number): Promise<Frame | null> {
    return parsing(async () => {
      const keyframe = this.#keyframeBy(time);
      const target = await this.#firstFrom(time, keyframe);
      if (target === undefined) return null;
      const run = await this.#runTo(target, keyframe);
      for (; run.next < target; run.next++) {
        // Frames that are shown before the keyframe are built on what came before it.
        if (this.#packets[run.next]!.time < this.#packets[run.first]!.time) continue;
        const units = await this.#read(run.next);
        if (!this.#isSkipped(units)) await run.decoder.pass(this.#prepared(units, run.next === run.first));
      }
      run.next++;
      const frame = await run.decoder.decode(this.#prepared(await this.#read(target), target === run.first));
      return { ...frame, time: Math.max(0, this.#packets[target]!.time) };
    });
  }

  close(): void {
    this.#run?.decoder.giveBack();
    this.#file.close();
  }

  /** How many keyframes are shown before `time`, by bisection. */
  #keyframesBefore(time: number): number {
    let low = 0;
    for (let high = this.#keyframes.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#packets[this.#keyframes[middle]!]!.time < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #keyframeBy(time: number): number {
    return this.#keyframes[Math.max(0, this.#keyframesBefore(time + TOLERANCE) - 1)]!;
  }

  /** The packet of the first frame that is shown from `time` on, and is not skipped. */
  async #firstFrom(time: number, keyframe: number): Promise<number | undefined> {
    const timeOf = (index: number): number => this.#packets[index]!.time;
    const earliest = Math.max(time - TOLERANCE, timeOf(keyframe));
    const candidates: number[] = [];
    for (let index = keyframe; index < this.#packets.length && candidates.length < REORDERED_FRAMES; index++)
      if (timeOf(index) >= earliest && timeOf(index) < Infinity) candidates.push(index);
    for (const index of candidates.toSorted((a, b) => timeOf(a) - timeOf(b)))
      if (!this.#isSkipped(await this.#read(index))) return index;
    return undefined;
  }

  /** The run that is under way, if it leads to `target` with no detour, or else a new one from `keyframe`. */
  async #runTo(target: number, keyframe: number): Promise<Run> {
    if (this.#run && keyframe <= this.#run.next && this.#run.next <= target) return this.#run;
    if (this.#run && this.#run.next > target) this.#rewinds++;
    if (this.#rewinds > MOST_REWINDS) throw declined('its samples are decoded out of order');
    // Frames of another run would be taken for the references of those that follow a recovery point.
    const fresh = this.#codec === 'h264' && kindOfKeyframe(this.#codec, await this.#read(keyframe)) !== 'resets';
    if (fresh) this.#run?.decoder.free();
    else this.#run?.decoder.giveBack();
    this.#run = undefined;
    this.#run = { decoder: DecoderProcess.borrow(this.#decoding, { fresh }), first: keyframe, next: keyframe };
    return this.#run;
  }

  #isSkipped(units: readonly Buffer[]): boolean {
    return this.#referencesOnly && !isReference(this.#codec, units);
  }

  /** A packet's NAL units, or the whole packet for a codec that has none. */
  async #read(index: number): Promise<Buffer[]> {
    const { unwrap, configuration } = this.#decoding.table;
    const { position, size } = this.#packets[index]!;
    const stored = await this.#file.read(position, size);
    const bytes = unwrap ? unwrap(stored) : stored;
    return hasNalUnits(this.#codec) ? unitsIn(this.#codec, bytes, configuration) : [bytes];
  }

  /** `isFirst` says that the decoder starts with this frame, and so needs the stream's parameters. */
  #prepared(units: Buffer[], isFirst: boolean): Buffer[][] {
    if (!hasNalUnits(this.#codec)) return [units];
    if (isFirst && !kindOfKeyframe(this.#codec, units)) throw declined('a keyframe does not stand alone');
    const { configuration } = this.#decoding.table;
    const parameters = isFirst && configuration ? configuredUnits(this.#codec, configuration) : [];
    return immediatePackets(this.#codec, [...parameters, ...units], isFirst);
  }
}
