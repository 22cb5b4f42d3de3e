// Which frames of a video are looked at, and the cheapest way to decode them.
import { codeOf } from '../base/errors.ts';
import type { WorkingSize } from '../base/picture.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { UNTIMED } from './containers.ts';
import { decode, type DecodeRequest, type Frame, slotOf } from './decode.ts';
import type { Ffmpeg } from './find.ts';

/** A stretch that one worker indexes, and that is stored whole or not at all. */
export interface Span {
  start: number;
  end: number;
  last: boolean;
}

export interface SamplingOptions extends Pick<DecodeRequest, 'hardware' | 'threads' | 'onEnd' | 'thumbnails'> {
  /** Frames a second. Infinity takes every frame. */
  rate: number;
  size: WorkingSize;
  /** The longest that footage may go unsampled, in place of `longestGap`. */
  gap?: number;
}

/** The first look's frames are at most this far apart. */
export const LOOK_SECONDS = 10;

const SAMPLES_PER_SPAN = 60;
/** A video that cannot be sought in is decoded from its start for every span, so it gets few of them. */
const UNSEEKABLE_FACTOR = 20;
/** Decoding this many pixels costs about as much as the model does for one frame, or as starting FFmpeg. */
const CHEAP_PIXELS = 1.2e7;
/** After this many holes between keyframes, the rest of the span is decoded in one go. */
const MOST_HOLES = 2;
const MANY_FRAMES = 20;

/** The longest that footage may go unsampled. The allowance is for 60 frames at 29.97 a second. */
export function longestGap(rate: number): number {
  return (rate <= 1 ? 2.01 : 1.5) / rate;
}

/** Libraries store spans by their index in this list, so the same video and rate must always give the same list. */
export function planSpans(video: Pick<VideoInfo, 'duration' | 'seekable'>, rate: number): Span[] {
  const samples = SAMPLES_PER_SPAN * (video.seekable ? 1 : UNSEEKABLE_FACTOR);
  const length = rate === Infinity ? samples / 15 : (samples * Math.max(1, Math.ceil(rate / 15))) / rate;
  const count = Math.max(1, Math.round(video.duration / length));
  return Array.from({ length: count }, (_, index) => {
    const last = index === count - 1;
    return { start: index * length, end: last ? video.duration : (index + 1) * length, last };
  });
}

/** A failure with hardware decoding is tried again without, from where it stopped. */
async function* decodeSafely(ffmpeg: Ffmpeg, video: VideoInfo, request: DecodeRequest): AsyncGenerator<Frame, void> {
  let { from } = request;
  if (request.hardware) {
    let complaints = 0;
    try {
      for await (const frame of decode(ffmpeg, video, {
        ...request,
        onEnd: (errors) => (complaints = errors.length),
      })) {
        yield frame;
        from = frame.time;
      }
      if (complaints === 0) return request.onEnd?.([]);
    } catch (error) {
      if (codeOf(error) !== 'unreadable' && codeOf(error) !== 'stalled') throw error;
    }
  }
  yield* decode(ffmpeg, video, { ...request, from, hardware: false });
}

/** Decoding all of such a video costs next to nothing. */
export function isTiny(video: VideoInfo): boolean {
  return video.width * video.height * framesPerSecond(video) < CHEAP_PIXELS / 3;
}

/** Keyframes are less evenly spaced than chosen frames, so they are used only where that saves much. */
export function isCostly(video: VideoInfo, span: Span): boolean {
  const pixelRate = video.width * video.height * framesPerSecond(video);
  return pixelRate * Math.min(1, (span.end - span.start) / 2) > CHEAP_PIXELS;
}

/** At most a few frames in a row are ones that nothing else is built from, so a slot of many frames can spare them. */
export function needsReferencesOnly(video: VideoInfo, rate: number): boolean {
  return framesPerSecond(video) >= MANY_FRAMES * rate;
}

/** Keyframes wherever they are close enough, and decoded frames in the holes between them. */
async function* candidates(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  span: Span,
  options: SamplingOptions,
): AsyncGenerator<Frame, void> {
  const { rate, gap = longestGap(rate), thumbnails = true } = options;
  const request = { ...options, rate: rate === Infinity ? undefined : rate, thumbnails };
  // A file may hold more than its header says, so the last span reads on to its end.
  const end = span.last ? Infinity : span.end;
  const maySkip = !UNTIMED.includes(video.container);
  const skip = maySkip && needsReferencesOnly(video, rate) ? 'noref' : undefined;
  let latest: number | undefined;
  // The span before has sampled at least its last slot.
  const covered = (): number => latest ?? span.start - 1 / rate;
  async function* fillTo(to: number): AsyncGenerator<Frame, void> {
    const from = latest === undefined ? span.start : (slotOf(latest, rate) + 1) / rate;
    for await (const frame of decodeSafely(ffmpeg, video, { ...request, from, to, skip })) {
      latest = frame.time;
      yield frame;
    }
  }

  if (maySkip && rate <= 2 && (isCostly(video, span) || gap >= LOOK_SECONDS - 0.01)) {
    let holes = 0;
    const keyframes = { ...request, from: span.start, to: end + gap, skip: 'nokey', hardware: false } as const;
    for await (const keyframe of decode(ffmpeg, video, keyframes)) {
      const hole = keyframe.time - covered();
      if (hole > gap) holes++;
      if (holes > MOST_HOLES || hole > 2 * gap) break;
      // A video's first frame is always wanted, and the decoder may have dropped it as out of order.
      const missesStart = latest === undefined && span.start === 0 && keyframe.time >= 1;
      if (hole > gap || missesStart) yield* fillTo(Math.min(end, keyframe.time));
      if (slotOf(keyframe.time, rate) >= end * rate - 1e-6) return;
      if (slotOf(keyframe.time, rate) === slotOf(covered(), rate)) continue;
      latest = keyframe.time;
      yield keyframe;
    }
    if (latest !== undefined && span.end - latest <= (span.last ? gap : 1 / rate)) return;
  }
  yield* fillTo(end);
}

/** The span's samples in order of time, each with a thumbnail unless `thumbnails` is false. */
export async function* sampleSpan(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  span: Span,
  options: SamplingOptions,
): AsyncGenerator<Frame, void> {
  const keyOf = (time: number): number => (options.rate === Infinity ? time : slotOf(time, options.rate));
  let last = -Infinity;
  for await (const frame of candidates(ffmpeg, video, span, options)) {
    if (keyOf(frame.time) <= last) continue;
    last = keyOf(frame.time);
    yield frame;
  }
}

/** Frames at most ten seconds apart, and no more of them than that takes. */
export async function* lookAtSpan(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  span: Span,
  options: SamplingOptions,
): AsyncGenerator<Frame, void> {
  let latest = -Infinity;
  let candidate: Frame | undefined;
  for await (const frame of sampleSpan(ffmpeg, video, span, { ...options, rate: longestGap(1) / LOOK_SECONDS })) {
    if (frame.time >= span.end && !span.last) break;
    if (candidate && frame.time - latest > LOOK_SECONDS) {
      latest = candidate.time;
      yield candidate;
    }
    candidate = frame;
    if (latest > -Infinity) continue;
    latest = frame.time;
    candidate = undefined;
    yield frame;
  }
  if (candidate && (!span.last || span.end - latest > LOOK_SECONDS)) yield candidate;
}
