// FFmpeg's libraries, loaded into this process from node-av's binary package. Load them in workers alone: a bad file
// can crash a decoder. The types are the part of the addon that we use, and the package's version is pinned to them.
import { createRequire } from 'node:module';
import { codeOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import { declined } from '../unreadable.ts';

export interface Rational {
  num: number;
  den: number;
}

export interface Dictionary {
  alloc(): void;
  free(): void;
  set(name: string, value: string, flags: 0): number;
  getAll(): Record<string, string>;
}

export interface CodecParameters {
  codecType: number;
  codecId: number;
  codecTagString: string | null;
  extradata: Buffer | null;
  width: number;
  height: number;
  channels: number;
  sampleRate: number;
  /** How many frames the decoder holds back to put them in order. */
  videoDelay: number;
  sampleAspectRatio: Rational;
  getAllCodedSideData(): { type: number; data: Buffer }[];
  toJSON(): { fieldOrder: number };
}

export interface Stream {
  index: number;
  codecpar: CodecParameters;
  timeBase: Rational;
  startTime: bigint;
  duration: bigint;
  nbFrames: bigint;
  disposition: number;
  discard: number;
  sampleAspectRatio: Rational;
  avgFrameRate: Rational;
  rFrameRate: Rational;
  metadata: Dictionary | null;
}

export interface Packet {
  streamIndex: number;
  pts: bigint;
  dts: bigint;
  flags: number;
  alloc(): void;
  free(): void;
  getSideData(type: number): Buffer | null;
}

export interface RawFrame {
  format: number;
  width: number;
  height: number;
  pts: bigint;
  flags: number;
  quality: number;
  decodeErrorFlags: number;
  sampleAspectRatio: Rational;
  colorSpace: number;
  colorRange: number;
  colorTrc: number;
  alloc(): void;
  free(): void;
  toBuffer(): Buffer;
}

export interface FormatContext {
  iformat: { name: string };
  streams: Stream[] | null;
  startTime: bigint;
  duration: bigint;
  metadata: Dictionary | null;
  openInput(url: string, format: null, options: Dictionary): Promise<number>;
  findStreamInfo(options: null): Promise<number>;
  readFrame(packet: Packet): Promise<number>;
  seekFrame(stream: number, timestamp: bigint, flags: number): Promise<number>;
  closeInputSync(): void;
}

type Codec = { name: string };

export interface CodecContext {
  width: number;
  height: number;
  pixelFormat: number;
  timeBase: Rational;
  allocContext3(codec: Codec): void;
  parametersToContext(parameters: CodecParameters): number;
  open2Sync(codec: Codec, options: null): number;
  sendPacketSync(packet: Packet | null): number;
  receiveFrameSync(frame: RawFrame): number;
  sendFrameSync(frame: RawFrame): number;
  receivePacketSync(packet: Packet): number;
  flushBuffers(): void;
  freeContext(): void;
}

export interface FilterContext {
  buffersrcAddFrameSync(frame: RawFrame, flags: number): number;
  buffersinkGetFrameSync(frame: RawFrame): number;
}

export interface FilterGraph {
  nbThreads: number;
  alloc(): void;
  free(): void;
  parse2(description: string): number;
  configSync(): number;
  getFilter(name: string): FilterContext;
}

export interface Libav {
  Dictionary: new () => Dictionary;
  Packet: new () => Packet & { data: Buffer };
  Frame: new () => RawFrame;
  FormatContext: new () => FormatContext;
  CodecContext: new () => CodecContext;
  FilterGraph: new () => FilterGraph;
  Codec: { findDecoder(id: number): Codec | null; findEncoderByName(name: string): Codec };
  Option: { set(on: CodecContext, name: string, value: string, flags: 0): number };
  Log: { setLevel(level: number): void };
  avGetCodecName(id: number): string;
  avGetPixFmtName(format: number): string | null;
  avGetMediaTypeString(type: number): string | null;
}

export const NO_TIME = -(2n ** 63n);
export const END_OF_FILE = -541_478_725;
const QUIET = -8;

let loaded: Libav | null | undefined;

/** Null where the package is missing or does not load. */
export function loadLibav(): Libav | null {
  if (loaded !== undefined) return loaded;
  const platform = `${process.platform}-${process.arch}${process.platform === 'win32' ? '-msvc' : ''}`;
  try {
    loaded = createRequire(import.meta.url)(`@seydx/node-av-${platform}/node-av.node`) as Libav;
    loaded.Log.setLevel(QUIET);
  } catch (error) {
    // Indexing is several times slower without them. Some installs have none, which is no failure.
    if (codeOf(error) !== 'MODULE_NOT_FOUND') logFailure('libav', error);
    loaded = null;
  }
  return loaded;
}

export function check(result: number, doing: string): void {
  if (result < 0) throw declined(`error ${result} while ${doing}`);
}

/** The caller frees it. */
export function allocated<Thing extends { alloc(): void }>(Kind: new () => Thing): Thing {
  const thing = new Kind();
  thing.alloc();
  return thing;
}

export function setOptions(libav: Libav, on: CodecContext, options: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(options))
    check(libav.Option.set(on, name, String(value), 0), `setting ${name}`);
}

export function secondsOf(ticks: bigint, { num, den }: Rational): number {
  return ticks === NO_TIME ? NaN : (Number(ticks) * num) / den;
}
