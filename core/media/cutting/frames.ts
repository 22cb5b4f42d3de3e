// Which frames an exact cut has, and how to lay them on a constant rate.
import { limitedTo } from '../../base/picture.ts';
import { framesPerSecond, type VideoInfo } from '../../base/video-info.ts';
import type { OpenCut } from './cut.ts';
import { reliableSeek, TIMING_PIXELS, TOLERANCE } from '../decode.ts';
import type { Ffmpeg } from '../find.ts';
import { frameAt } from '../still.ts';
import { gapsIn, packetsOfCut } from './packets.ts';

type Rate = VideoInfo['frameRate'];

export interface CutFrames {
  /** The in point, moved back to the start of its frame unless that frame is held. */
  start: number;
  end: number;
  /** When each frame begins. The first may be long before `start`. */
  times: number[];
  /** `held`: a frame stays for long, as in a recording of a screen on which nothing moves. */
  pace: 'constant' | 'variable' | 'held';
  shortestGap: number;
  /** Where to seek to decode them. */
  seek: number;
}

/** A frame is held if it lasts longer than its video's frames should, within these bounds. */
const HELD_SECONDS = { least: 0.3, most: 1 };
/** A rate is fast enough if the briefest frame lasts this share of one of its own. */
const LEAST_FRAME_SHARE = 0.8;

export async function framesOf(ffmpeg: Ffmpeg, cut: OpenCut): Promise<CutFrames> {
  const { video } = cut;
  const usual = 1 / framesPerSecond(video);
  const held = Math.min(HELD_SECONDS.most, Math.max(HELD_SECONDS.least, usual)) + 2 * TOLERANCE;
  const { time: first } = await frameAt(ffmpeg, video, cut.start, limitedTo(video, TIMING_PIXELS));
  const { seek } = await reliableSeek(ffmpeg, video, first);
  const { pictures } = await packetsOfCut(ffmpeg, cut, seek);

  const all = [first];
  // An interlaced frame may be stored as two packets.
  const apart = video.interlaced ? 0.75 * usual : TOLERANCE;
  for (const time of pictures.map(({ shown }) => shown).toSorted((a, b) => a - b))
    if (time - all.at(-1)! > apart) all.push(time);
  const times = all.filter((time) => time === first || time < cut.end - TOLERANCE);
  const last = times.at(-1)!;
  // Sound often runs on a little after the last picture, which is no reason to hold that picture.
  const next = all[times.length] ?? (cut.end - last > held ? cut.end : last + Math.min(usual, held));

  const gaps = gapsIn([...times, next]);
  const shortestGap = gaps.reduce((least, gap) => Math.min(least, gap));
  if (gaps.some((gap) => gap > held) || cut.start - first > held) {
    const start = Math.max(first, cut.start);
    return { start, end: Math.max(start, Math.min(cut.end, next)), times, pace: 'held', shortestGap, seek };
  }
  const pace = gaps.every((gap) => Math.abs(gap - usual) < 1.5 * TOLERANCE) ? 'constant' : 'variable';
  return { start: first, end: next, times, pace, shortestGap, seek };
}

/** A constant rate at which no frame need be lost. */
export function steadyRate(video: VideoInfo, { pace, shortestGap }: CutFrames): Rate {
  if (pace === 'constant') return video.frameRate;
  const own: Rate[] = framesPerSecond(video) >= 20 ? [video.frameRate] : [];
  const rates: Rate[] = [...own, [30, 1], [60, 1], [120, 1]];
  const fastest = framesPerSecond(video) > 120 ? video.frameRate : rates.at(-1)!;
  return rates.find(([frames, seconds]) => (shortestGap * frames) / seconds > LEAST_FRAME_SHARE) ?? fastest;
}

/** Brings a held first frame's start forward, if it would otherwise be too brief to show at this rate. */
export function withFirstFrameShown(frames: CutFrames, [count, seconds]: Rate): CutFrames {
  const [first, second = Infinity] = frames.times;
  return { ...frames, start: Math.max(first!, Math.min(frames.start, second - seconds / count)) };
}

/** How early a frame may be shown, so that one that is a little late still gets its turn. */
export function leewayAt({ shortestGap }: CutFrames, [count, seconds]: Rate): number {
  return Math.min(shortestGap, seconds / count) / 2;
}

/** How many frames at a constant rate it takes to reach the out point and show the last frame. */
export function countAt(frames: CutFrames, rate: Rate): number {
  const perSecond = rate[0] / rate[1];
  const toLast = Math.ceil((frames.times.at(-1)! - frames.start - leewayAt(frames, rate)) * perSecond) + 1;
  return Math.max(1, toLast, Math.round((frames.end - frames.start) * perSecond));
}
