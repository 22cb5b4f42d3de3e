// How workers read footage: with FFmpeg's libraries where they can, which start no process and read only what is
// chosen, and with the FFmpeg program for everything else.
import { codeOf } from '../base/errors.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { type Frame, slotOf } from './decode.ts';
import { needsNeighbours } from './filters.ts';
import type { Ffmpeg } from './find.ts';
import { type Libav, loadLibav } from './libav/binding.ts';
import { chooseLook, chooseSamples } from './frame-choice.ts';
import { LibavFrames } from './libav/frames.ts';
import { LIBAV_CONTAINERS } from './libav/input.ts';
import { probeWithLibav, suitsLibav } from './libav/probe.ts';
import { probe } from './probe.ts';
import {
  longestGap,
  lookAtSpan,
  needsReferencesOnly,
  sampleSpan,
  type SamplingOptions,
  type Span,
} from './sampling.ts';

export interface ReadingOptions extends SamplingOptions {
  /** Times to take in place of their slots' own samples, in order. The program may not hit them. */
  fixed?: readonly number[];
  /** Saying no pool a frame from being decoded, where that is possible. */
  isWanted?: (time: number) => boolean;
}

/** As `probe`, which also finds the cause when a file cannot be read. */
export async function probeQuickly(ffmpeg: Ffmpeg, path: string): Promise<VideoInfo> {
  const libav = ffmpeg.allowsLibav ? loadLibav() : null;
  try {
    if (libav) return await probeWithLibav(libav, ffmpeg, path);
  } catch (error) {
    if (codeOf(error) !== 'declined' && codeOf(error) !== 'unreadable') throw error;
  }
  return probe(ffmpeg, path);
}

function libavFor(ffmpeg: Ffmpeg, video: VideoInfo, { rate, size }: ReadingOptions): Libav | null {
  const isOrdinary = video.seekable && LIBAV_CONTAINERS.includes(video.container) && suitsLibav(video);
  return isOrdinary && ffmpeg.allowsLibav && rate < Infinity && !needsNeighbours(video, size) ? loadLibav() : null;
}

/** Returns null if the libraries read it all, and otherwise the time of the last frame that they gave. */
async function* fromLibav(
  libav: Libav | null,
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  { rate, size, threads = 1, thumbnails = true }: ReadingOptions,
  choose: (frames: LibavFrames) => AsyncGenerator<Frame, void>,
): AsyncGenerator<Frame, number | null> {
  let latest = -Infinity;
  if (!libav) return latest;
  const referencesOnly = needsReferencesOnly(video, rate);
  const frames = new LibavFrames(libav, video, { ...ffmpeg, size, threads, thumbnails, referencesOnly });
  try {
    for await (const frame of choose(frames)) {
      latest = frame.time;
      yield frame;
    }
    return null;
  } catch (error) {
    if (codeOf(error) !== 'declined') throw error;
    return latest;
  } finally {
    frames.close();
  }
}

/** The span's samples in order of time, as from `sampleSpan`. */
export async function* readSamples(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  span: Span,
  { fixed = [], isWanted = () => true, ...options }: ReadingOptions,
): AsyncGenerator<Frame, void> {
  const { rate, hardware, gap = longestGap(rate) } = options;
  // Only the program decodes on a graphics card, which pays where every frame must be decoded.
  const decodesAll = (video.keyframeSeconds ?? 0) > 2 * gap;
  // The libraries did not probe this file, so its end may be odd, and only the program can say how.
  const isDoubtful = span.last && video.keyframeSeconds === undefined;
  const libav = (hardware && decodesAll) || isDoubtful ? null : libavFor(ffmpeg, video, options);
  const choose = (frames: LibavFrames): AsyncGenerator<Frame, void> =>
    chooseSamples(frames, video, span, { rate, fixed, gap, isWanted });
  const latest = yield* fromLibav(libav, ffmpeg, video, options, choose);
  if (latest === null) return;
  const start = latest < span.start ? span.start : slotOf(latest, rate) / rate;
  for await (const frame of sampleSpan(ffmpeg, video, { ...span, start: Math.min(start, span.end) }, options)) {
    if (latest === -Infinity || slotOf(frame.time, rate) > slotOf(latest, rate)) yield frame;
  }
}

/** The span's first look: frames at most ten seconds apart. `rate` is that of the samples that will fill it in. */
export async function* readLook(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  span: Span,
  options: ReadingOptions,
): AsyncGenerator<Frame, void> {
  const rate = Math.min(options.rate, framesPerSecond(video));
  const choose = (frames: LibavFrames): AsyncGenerator<Frame, void> => chooseLook(frames, video, span, rate);
  const libav = libavFor(ffmpeg, video, { ...options, rate });
  const latest = yield* fromLibav(libav, ffmpeg, video, { ...options, rate }, choose);
  if (latest === null) return;
  for await (const frame of lookAtSpan(ffmpeg, video, span, options)) if (frame.time > latest) yield frame;
}
