// Streams a stretch of a video as upright pictures at their true times, from a seek that is known to have worked.
import { limitedTo, type Picture, type WorkingSize } from '../base/picture.ts';
import type { VideoInfo } from '../base/video-info.ts';
import { FINE_TIME, preamble, timestampOf, videoInput } from './arguments.ts';
import { hidesBlocks, pictureFilters } from './filters.ts';
import type { Ffmpeg } from './find.ts';
import { frameOutputs, FrameReader } from './frame-reader.ts';
import { canSeek, isUnindexed } from './probe.ts';
import { causeIn, unreadable } from './unreadable.ts';

export interface Frame {
  /** Seconds from the start of playback. */
  time: number;
  picture: Picture;
  thumbnail: Buffer | null;
}

export interface DecodeRequest {
  from: number;
  to: number;
  size: WorkingSize;
  /** Only the first frame in each 1/rate of a second. Every frame, if left out. */
  rate?: number;
  /** What the decoder leaves out: all but keyframes, or the frames that no other frame is built from. */
  skip?: 'nokey' | 'noref';
  thumbnails?: boolean;
  hardware?: boolean;
  threads?: number;
  /** Told the point that was sought to, and the time of the keyframe that this led to. */
  onSeek?: (seek: number, keyframe: number) => void;
  /** Told what FFmpeg complained of, if it ran to its end. */
  onEnd?: (errors: string[]) => void;
}

/** Times closer than this are the same frame's. */
export const TOLERANCE = 0.001;
/** The longest side of pictures that are decoded only for their times. */
export const TIMING_PIXELS = 64;
/** How far before the wanted time to seek. The next is tried when a seek lands late or gives a broken picture. */
const PRE_ROLLS = [0, 2, 12, 60, Infinity];

/** To ten microseconds, so that every reader gives a frame the same time. */
export function roundedTime(seconds: number): number {
  return Math.round(seconds * 1e5) / 1e5;
}

export function slotOf(time: number, rate: number): number {
  return Math.floor((time + TOLERANCE) * rate);
}

/** Passes the first keyframe, to show where the seek landed, and then the wanted frames. Variable 0 says it has passed. */
function selection(video: VideoInfo, { from, rate }: DecodeRequest, seeking: boolean): string {
  const slot = (time: string): string => `floor((${time}-(${timestampOf(video, -TOLERANCE)}))*${rate})`;
  const isNew = rate ? `gt(${slot('t')},${slot('prev_selected_t')})` : 'gt(t,prev_selected_t)';
  const first = seeking ? 'key*not(isnan(t))' : 'not(isnan(t))';
  return `select='if(ld(0),gte(t,${timestampOf(video, from - TOLERANCE)})*${isNew},st(0,${first}))'`;
}

function commandFor(ffmpeg: Ffmpeg, video: VideoInfo, request: DecodeRequest, seek: number): string[] {
  const { to, size, skip, thumbnails = false, hardware, threads } = request;
  const chain = [selection(video, request, seek > 0), ...pictureFilters(ffmpeg, video, size)];
  // The first frame past the end closes the graph, and FFmpeg with it. Frames between keyframes may be far apart.
  if (to < Infinity) chain.unshift(FINE_TIME, `trim=end=${timestampOf(video, to - TOLERANCE)}`);
  return [
    ...preamble('info'),
    ...(threads ? ['-filter_complex_threads', String(threads), '-threads', String(threads)] : []),
    ...(hardware ? ['-hwaccel', 'auto'] : []),
    ...(skip ? ['-skip_frame:v', skip] : []),
    ...(skip === 'nokey' && hidesBlocks(video, size) ? ['-skip_loop_filter:v', 'all'] : []),
    ...videoInput(ffmpeg, video, seek),
    ...frameOutputs(ffmpeg, `[0:${video.stream}]${chain.join(',')}`, size, thumbnails),
  ];
}

/** Returns false, having yielded nothing, if the seek landed late or on a broken picture. */
async function* attempt(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  request: DecodeRequest,
  seek: number,
): AsyncGenerator<Frame, boolean> {
  const { from, to } = request;
  const reader = new FrameReader(ffmpeg.path, commandFor(ffmpeg, video, request, seek), request);
  let landed = false;
  try {
    for (;;) {
      const next = await reader.next(ffmpeg.stallSeconds + (from - seek));
      if ('ok' in next) {
        if (!landed && seek > 0) return false;
        const { ok, errors } = next;
        if (!ok && (!landed || errors.at(-1)?.startsWith('ended by'))) throw unreadable(video.path, causeIn(errors));
        request.onEnd?.(errors);
        return true;
      }
      const { timestamp, picture, jpeg, afterDamage } = next;
      const time = Math.max(0, roundedTime(timestamp - video.startTime));
      if (!landed) {
        // Where a seek lands between keyframes, the decoder always complains of the frames that are then dropped.
        if (seek > 0 && (time > from + TOLERANCE || (afterDamage && !isUnindexed(video)))) return false;
        landed = true;
        request.onSeek?.(seek, time);
      }
      if (time >= from - TOLERANCE && time < to - TOLERANCE) yield { time, picture, thumbnail: jpeg };
    }
  } finally {
    reader.stop();
  }
}

export async function* decode(ffmpeg: Ffmpeg, video: VideoInfo, request: DecodeRequest): AsyncGenerator<Frame, void> {
  for (const preRoll of PRE_ROLLS.slice(isUnindexed(video) ? 1 : 0)) {
    const seek = canSeek(video) && request.from > preRoll ? request.from - preRoll + TOLERANCE / 2 : 0;
    if (yield* attempt(ffmpeg, video, request, seek)) return;
  }
}

/** Where to seek so that pictures are whole by `time`, and the keyframe that it then starts from. */
export async function reliableSeek(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  time: number,
): Promise<{ seek: number; keyframe: number }> {
  let found = { seek: 0, keyframe: 0 };
  if (time <= 0 || !canSeek(video)) return found;
  const onSeek = (seek: number, keyframe: number): void => void (found = { seek, keyframe });
  const request = {
    from: time,
    to: time + 2 * TOLERANCE,
    size: limitedTo(video, TIMING_PIXELS),
    skip: 'nokey',
    onSeek,
  } as const;
  const frames = decode(ffmpeg, video, request);
  await frames.next();
  await frames.return();
  return found;
}
