// Which packets a lossless clip takes: from a keyframe to a point where no picture is missing.
import type { Cut } from './cut.ts';
import { TOLERANCE } from '../decode.ts';
import { hidesOrder } from './containers.ts';
import { gapsIn, type Packet, type Packets } from './packets.ts';
import { CutFailure } from './write.ts';

/** All times are the source's. */
export interface CopyPlan {
  /** By their numbers in the list: a run, less those in it that cannot be decoded. */
  packets: { first: number; count: number; skipped: number[] };
  /** When each picture is shown, in order. The first is a keyframe. */
  times: number[];
  /** Where the clip begins. That is the keyframe, unless the keyframe is held long before the in point. */
  start: number;
  /** Where the last picture gives way to the next. */
  naturalEnd: number;
  /** Where the clip ends. That is the same, unless a picture is held long past the out point. */
  end: number;
  /** A held picture must be shortened at that end. */
  trimsHead: boolean;
  trimsTail: boolean;
  outPoint: number;
  /**
   * Where to start the output, if the input cannot simply be moved to begin at `start`. In a file whose timestamps start
   * again, FFmpeg would take a move of ten seconds for one more break, and undo it.
   */
  skipTo: number | null;
  soundEnd: number;
  /** Without it, FFmpeg ends picture and sound alike by the time of decoding, so the picture runs on a little. */
  canFilter: boolean;
}

/** A picture that stays longer than this is held, as in a recording of a screen on which nothing moves. */
const HELD_SECONDS = 1 + TOLERANCE;
/** The length given to each reference picture that must be kept after the out point. */
const BRIEF_SECONDS = 1 / 30;

/** The fewest packets that leave out no picture before `end`, nor any before one that they hold. */
function wholeRun(packets: readonly Packet[], end: number, isEnough: (next: Packet) => boolean): number {
  const earliestFrom = packets.map(({ shown }) => shown);
  for (let at = packets.length - 2; at >= 0; at--)
    earliestFrom[at] = Math.min(earliestFrom[at]!, earliestFrom[at + 1]!);
  let latest = -Infinity;
  for (const [at, packet] of packets.entries()) {
    if (at > 0 && earliestFrom[at]! > Math.max(latest, end - TOLERANCE) && isEnough(packet)) return at;
    latest = Math.max(latest, packet.shown);
  }
  return packets.length;
}

export function planCopy(cut: Cut, { pictures, tick }: Packets, canFilter: boolean): CopyPlan {
  const keyframes = pictures.filter(({ isKey }) => isKey);
  const key = keyframes.findLast(({ shown }) => shown <= cut.start + TOLERANCE) ?? keyframes[0];
  if (!key) throw new CutFailure('it has no keyframe to start from');
  const fromKey = pictures.slice(pictures.indexOf(key));
  const skipTo = !cut.video.seekable && key.decoded > 1 ? key.decoded - TOLERANCE : null;
  const first = skipTo === null ? pictures.indexOf(key) : 0;
  const outPoint = Math.max(cut.end, cut.start + 2 * TOLERANCE);
  const isEnough = ({ decoded, isKey }: Packet): boolean =>
    (canFilter || decoded >= outPoint - TOLERANCE) && (isKey || !hidesOrder(cut.video));
  const count = wholeRun(fromKey, outPoint, isEnough);
  // After an open keyframe come pictures that are shown before it, and are built from what is left behind.
  const skipped = fromKey.slice(0, count).flatMap(({ shown }, at) => (shown < key.shown ? [first + at] : []));
  const taken = fromKey.slice(0, count).filter(({ shown }) => shown >= key.shown);
  const times = taken.map(({ shown }) => shown).toSorted((a, b) => a - b);
  const rest = fromKey.slice(count);
  const lastEnd = times.at(-1)! + taken.at(-1)!.duration;
  const naturalEnd = rest.length > 0 ? Math.min(...rest.map(({ shown }) => shown)) : Math.max(lastEnd, outPoint);

  const trimsHead = cut.start - key.shown > HELD_SECONDS && (times[1] ?? Infinity) > cut.start + TOLERANCE;
  const start = trimsHead ? key.shown + tick * Math.floor((cut.start - key.shown) / tick) : Math.max(0, key.shown);
  const extra = times.slice(1).filter((time) => time >= outPoint - TOLERANCE);
  const tail = [...times.slice(-extra.length - 1), naturalEnd];
  const trimsTail = naturalEnd - outPoint > HELD_SECONDS && gapsIn(tail).some((gap) => gap > HELD_SECONDS);
  const end = trimsTail ? outPoint + extra.length * BRIEF_SECONDS : naturalEnd;
  const packets = { first, count, skipped };
  if (!canFilter && (trimsHead || trimsTail))
    throw new CutFailure('it takes FFmpeg 5.1 or later to shorten a held frame as it is');
  if (skipTo !== null && (trimsHead || trimsTail))
    throw new CutFailure('a held frame cannot be shortened where timestamps start again');
  const soundEnd = canFilter ? end : (rest[0]?.decoded ?? end);
  return { packets, times, start, naturalEnd, end, trimsHead, trimsTail, outPoint, skipTo, soundEnd, canFilter };
}
