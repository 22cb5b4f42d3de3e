// The picture and the bit rates with which a shared video stays under its size.
import { scaled, type Size } from '../../base/picture.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { evenSize } from '../encode.ts';
import type { Cut } from './cut.ts';

type Rate = VideoInfo['frameRate'];

export interface SharePlan {
  size: Size;
  rate: Rate;
  /** The most that the picture may take on average, in bits a second. An easy picture takes less. */
  pictureBits: number;
  soundBits: number;
}

/** The megabyte of mail and messengers, and the smaller of the two that are in use. */
export const MEGABYTE = 1_000_000;

/** From the best down. The first is the most that H.264's level 4 allows, which every phone decodes. */
const QUALITIES = [
  { long: 1920, short: 1080, soundBits: 128_000 },
  { long: 1280, short: 720, soundBits: 128_000 },
  { long: 960, short: 540, soundBits: 96_000 },
  { long: 640, short: 360, soundBits: 64_000 },
  { long: 426, short: 240, soundBits: 48_000 },
];
const MOST_FRAMES_A_SECOND = 30;
/** With fewer than the least, a smaller picture looks better. More than the most would not show on a phone. */
const BITS_A_PIXEL = { least: 0.04, most: 0.13 };
/** However few its pixels, a picture is allowed this many bits a second. */
const LEAST_PICTURE_BITS = 64_000;
/** An MP4's header, and its tables of where each frame and each packet of sound lies. */
const CONTAINER = { bytes: 6000, bitsASecond: 10_000 };

const pixelsOf = ({ width, height }: Size): number => width * height;
const isUpright = ({ video }: Cut): boolean => video.height > video.width;

export function secondsOf(cuts: readonly Cut[]): number {
  return cuts.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Upright if most of the time is, and then as large as the largest such video. The others get black bars. */
function canvasOf(cuts: readonly Cut[]): Size {
  const upright = cuts.filter(isUpright);
  const wide = cuts.filter((cut) => !isUpright(cut));
  const most = wide.length === 0 || secondsOf(upright) > secondsOf(wide) ? upright : wide;
  return most.map(({ video }) => video).reduce((a, b) => (pixelsOf(b) > pixelsOf(a) ? b : a));
}

/** Every frame, or every so-manyth. */
function thinned([frames, seconds]: Rate): Rate {
  return [frames, seconds * Math.ceil(frames / seconds / MOST_FRAMES_A_SECOND)];
}

/** What could be made of these cuts, from the best down, each with the bytes below which it is not worth making. */
function optionsFor(
  cuts: readonly Cut[],
  fullRate: Rate,
): { leastBytes: number; within: (bytes: number) => SharePlan }[] {
  const canvas = canvasOf(cuts);
  const rate = thinned(fullRate);
  // A cut has at least one frame.
  const seconds = cuts.reduce((sum, { start, end }) => sum + Math.max(end - start, rate[1] / rate[0]), 0);
  const longSide = Math.max(canvas.width, canvas.height);
  const shortSide = Math.min(canvas.width, canvas.height);
  return QUALITIES.map(({ long, short, soundBits }) => {
    const size = evenSize(scaled(canvas, Math.min(1, long / longSide, short / shortSide)));
    const pixelsASecond = (pixelsOf(size) * rate[0]) / rate[1];
    const otherBits = soundBits + CONTAINER.bitsASecond;
    // The sound gives way before it takes more than the picture does.
    const leastBits = Math.max(BITS_A_PIXEL.least * pixelsASecond, LEAST_PICTURE_BITS, soundBits);
    const mostBits = Math.max(BITS_A_PIXEL.most * pixelsASecond, leastBits);
    return {
      leastBytes: CONTAINER.bytes + (seconds * (leastBits + otherBits)) / 8,
      within(bytes) {
        const pictureBits = Math.min(mostBits, (8 * (bytes - CONTAINER.bytes)) / seconds - otherBits);
        return { size, rate, pictureBits, soundBits };
      },
    };
  });
}

/** The best that fits into so many bytes, or else the fewest bytes that would do. */
export function planShare(cuts: readonly Cut[], rate: Rate, mostBytes: number): SharePlan | { leastBytes: number } {
  const options = optionsFor(cuts, rate);
  const best = options.find(({ leastBytes }) => leastBytes <= mostBytes);
  return best ? best.within(mostBytes) : { leastBytes: options.at(-1)!.leastBytes };
}

/** The size of the file if its picture takes all that it may. */
export function bytesOf({ pictureBits, soundBits }: SharePlan, seconds: number): number {
  return CONTAINER.bytes + (seconds * (pictureBits + soundBits + CONTAINER.bitsASecond)) / 8;
}

/** Why cuts that need `leastBytes` cannot be shared, and what to do about it. */
export function whyTooLong(leastBytes: number, mostBytes: number): string {
  const needed = Math.ceil(leastBytes / MEGABYTE);
  return `it is too long to be worth watching in ${mostBytes / MEGABYTE} MB. Allow ${needed} MB, or make it shorter`;
}
