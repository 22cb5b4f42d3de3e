// Chooses frames before any is decoded, so that only what they depend on is read and decoded. The libraries
// and the program both follow this choice.
import type { WorkingSize } from '../base/picture.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { type Frame, slotOf, TOLERANCE } from './decode.ts';
import { isCostly, isTiny, LOOK_SECONDS, type Span } from './sampling.ts';
import { declined } from './unreadable.ts';

/** One video's frames by time. Any method may fail with the code `declined`. */
export interface FrameSource {
  /** Finds the first keyframe from `time` on, and tells its time. Infinity may also mean that it is after `until`. */
  findKeyframeFrom(time: number, until: number): Promise<number>;
  /** Finds the last keyframe by `time`, or else the video's first, and tells its time. */
  findKeyframeBefore(time: number): Promise<number>;
  /** The keyframe that was found last, decoded alone. */
  keyframe(): Promise<Frame>;
  /** The first frame from `time` on, or null if there is none. Ask for later and later times. */
  frameFrom(time: number): Promise<Frame | null>;
  close(): void;
}

export interface FrameOptions {
  size: WorkingSize;
  threads: number;
  thumbnails: boolean;
  stallSeconds: number;
  /** Leaves out the frames that no other is built from. */
  referencesOnly: boolean;
}

export interface Choice {
  rate: number;
  /** Times to take in place of their slots' own, in order. */
  fixed: readonly number[];
  gap: number;
  /** Asked before a keyframe is decoded. */
  isWanted: (time: number) => boolean;
}

/** Keyframes that are 300 frames apart at 29.97 a second still count as ten seconds apart. */
const LOOK_ALLOWANCE = 0.02;

/** How long after its slot's start a keyframe may come, and still be the slot's sample. */
function keyframeWindow(video: VideoInfo, rate: number): number {
  const frames = framesPerSecond(video);
  const isEven = rate > 2 || isTiny(video);
  return 1 / (isEven ? Math.max(frames, rate) : rate) - TOLERANCE;
}

/** A file that ends long before it should is cut short, and the program says how. */
function checkEnd(span: Span, latest: number, gap: number): void {
  if (span.end - latest > gap) throw declined('it ends early');
}

/** One frame for each slot of 1/rate seconds: a keyframe wherever that keeps to the longest gap. */
export async function* chooseSamples(
  frames: FrameSource,
  video: VideoInfo,
  span: Span,
  { rate, fixed, gap, isWanted }: Choice,
): AsyncGenerator<Frame, void> {
  const mayPassSlots = rate <= 2 && isCostly(video, { ...span, start: 0, end: video.duration });
  const end = span.last ? Infinity : span.end;
  // The span before has sampled its last slot, or has seen that this span's first keyframe is near enough.
  let latest = span.start - 1 / rate;
  let wasKeyframe = true;
  let keyframe = -Infinity;

  for (let from = span.start; from < end - TOLERANCE; from = (slotOf(latest, rate) + 1) / rate) {
    const isFirst = from === span.start;
    if (keyframe < from - TOLERANCE) keyframe = await frames.findKeyframeFrom(from, end + gap);
    const deadline = latest + gap;
    const mayWait: boolean = mayPassSlots && wasKeyframe && from > 0;
    const takesKeyframe: boolean = keyframe <= deadline && (mayWait || keyframe < from + keyframeWindow(video, rate));
    const isOver = span.last && keyframe === Infinity && !isFirst && span.end <= (mayWait ? deadline : from);
    let time: number = takesKeyframe ? keyframe : from;

    const pinned = fixed.find((at) => at >= from - TOLERANCE) ?? Infinity;
    const isInSlot = !isFirst && pinned <= deadline && slotOf(pinned, rate) === slotOf(time, rate);
    if (pinned <= time + TOLERANCE || isInSlot) time = pinned;
    else if (isOver) return;
    if (time >= end - TOLERANCE) return;
    if (time > keyframe + TOLERANCE) keyframe = await frames.findKeyframeFrom(time, end + gap);

    wasKeyframe = Math.abs(time - keyframe) <= TOLERANCE;
    if (wasKeyframe && !isWanted(time)) {
      latest = Math.max(time, from);
      continue;
    }
    const frame = wasKeyframe ? await frames.keyframe() : await frames.frameFrom(time);
    if (!frame) return checkEnd(span, latest, gap);
    if (frame.time >= end - TOLERANCE) return;
    yield frame;
    latest = Math.max(frame.time, from);
  }
}

/** As few frames as leave no more than ten seconds between two, or between the last and the next span's first. */
export async function* chooseLook(
  frames: FrameSource,
  video: VideoInfo,
  span: Span,
  rate: number,
): AsyncGenerator<Frame, void> {
  const firstFrom = async (start: number): Promise<{ time: number; isKey: boolean }> => {
    const keyframe = await frames.findKeyframeFrom(start, start + 1 / rate);
    const isKey = keyframe < start + keyframeWindow(video, rate);
    return { time: isKey ? keyframe : start, isKey };
  };
  const stride = LOOK_SECONDS + ((video.keyframeSeconds ?? 0) > LOOK_SECONDS / 2 ? LOOK_ALLOWANCE : 0);
  /** A frame that is decoded from a keyframe may come a few frames after the time asked for. */
  const slack = Math.min(1, 5 / framesPerSecond(video));
  const following = span.last ? { time: span.end, isKey: true } : await firstFrom(span.end);
  const goal = following.time + (following.isKey ? 0 : slack);

  let next = await firstFrom(span.start);
  for (let latest = span.start; ;) {
    const frame = next.isKey ? await frames.keyframe() : await frames.frameFrom(next.time);
    if (!frame) return checkEnd(span, latest, 2 * LOOK_SECONDS);
    if (frame.time >= span.end - TOLERANCE && !span.last) return;
    yield frame;
    latest = frame.time;
    if (goal - latest <= stride + TOLERANCE) return;
    const limit = Math.min(latest + stride, span.end - slack);
    const keyframe = await frames.findKeyframeBefore(limit);
    const isKey = keyframe > latest + TOLERANCE;
    next = { time: isKey ? keyframe : Math.max(limit - slack, latest + 2 * TOLERANCE), isKey };
  }
}
