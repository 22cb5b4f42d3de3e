// Compares a video with the one that has taken its path. The earlier file is gone, so its thumbnails speak for it.
import { spread } from '../base/spread.ts';
import { isSameWayUp } from '../base/orientation.ts';
import { mapInSlices } from '../base/slices.ts';
import { framesPerSecond } from '../base/video-info.ts';
import { type ColourGrid, differenceOf, gridOf } from './colour-grid.ts';
import type { Recording } from './recording.ts';

/** The thumbnails of one moment, in the earlier file and in the later. */
export type Pair = [before: Uint8Array, after: Uint8Array];

/** Pictures are alike within what another JPEG of the same frame would differ by, in levels of 255. */
const ALIKE = { mean: 3, most: 24 };
/** Frames of one shot, up to a second apart, are usually this close. */
export const SAME_SHOT_MEAN = 14;
/** So that a long video is judged in a few seconds, by frames from all along it. */
const MOST_COMPARED = 200;
const MOST_DECODED = 12;
const FRAMES_SOUGHT = 12;

function areAlike(a: ColourGrid, b: ColourGrid): boolean {
  const { mean, most } = differenceOf(a, b);
  return mean <= ALIKE.mean && most <= ALIKE.most;
}

/** Where the earlier video stood still and the later has a new picture, the one that was standing is its match. */
export function pairsInStillStretches(before: Recording, after: Recording): Pair[] {
  const pairs: Pair[] = [];
  let standing = 0;
  for (const time of before.isWhole ? after.times.filter((time) => time < before.info.duration) : []) {
    while ((before.times[standing + 1] ?? Infinity) <= time) standing++;
    const [since, until] = [before.times[standing]!, before.times[standing + 1] ?? Infinity];
    if (Math.min(time - since, until - time) < before.step) continue;
    const [earlier, later] = [before.thumbnailAt(since), after.thumbnailAt(time)];
    if (earlier && later) pairs.push([earlier, later]);
  }
  return pairs;
}

async function pairsOf(
  before: Recording,
  after: Recording,
  decodeAt: (time: number) => Promise<Uint8Array>,
): Promise<Pair[]> {
  const pairs: Pair[] = [];
  const unmatched: [number, Uint8Array][] = [];
  for (const time of spread(before.times, MOST_COMPARED)) {
    const [earlier, later] = [before.thumbnailAt(time), after.thumbnailAt(time)];
    if (earlier && later) pairs.push([earlier, later]);
    else if (earlier) unmatched.push([time, earlier]);
  }
  // Two videos that were sampled alike lack a thumbnail here and there. Others share none.
  if (unmatched.length > pairs.length)
    for (const [time, earlier] of spread(unmatched, MOST_DECODED)) pairs.push([earlier, await decodeAt(time)]);
  return pairs;
}

/**
 * Whether the later file shows the same frames at the same times. It may go on for longer, as a recording does that was
 * still being made. Two clips from a camera on a tripod look alike without being the same, so likeness is believed only
 * if the picture moves, or has been turned. Otherwise the thumbnails must be the same to the byte.
 */
export async function isSameRecording(
  before: Recording,
  after: Recording,
  decodeAt: (time: number) => Promise<Uint8Array>,
): Promise<boolean> {
  const addedFrames = (after.info.duration - before.info.duration) * framesPerSecond(before.info);
  const isSameLength = Math.abs(addedFrames) < 1;
  if (!isSameLength && addedFrames < 0) return false;
  const pairs = await pairsOf(before, after, decodeAt);
  if (pairs.length === 0) return false;
  const all = [...pairs, ...spread(pairsInStillStretches(before, after), MOST_COMPARED)];
  if (isSameLength && all.every(([earlier, later]) => Buffer.compare(earlier, later) === 0)) return true;

  const grids = await mapInSlices(all, ([earlier, later]) => ({
    earlier: gridOf(earlier, before.info.orientation),
    later: gridOf(later, after.info.orientation),
  }));
  if (!grids.every(({ earlier, later }) => areAlike(earlier, later))) return false;
  if (isSameLength && !isSameWayUp(before.info.orientation, after.info.orientation)) return true;
  const changes = grids.slice(1, pairs.length).filter(({ earlier }, at) => !areAlike(earlier, grids[at]!.earlier));
  return changes.length > pairs.length / 2;
}

function gridsOf({ info, times, thumbnailAt }: Recording, most: number): Promise<ColourGrid[]> {
  const thumbnails = spread(times, MOST_COMPARED).flatMap((time) => thumbnailAt(time) ?? []);
  return mapInSlices(spread(thumbnails, most), (jpeg) => gridOf(jpeg, info.orientation));
}

/** Whether half of the later video's pictures are somewhere in the earlier, as after a trim or another render. */
export async function sharePictures(before: Recording, after: Recording): Promise<boolean> {
  const earlier = await gridsOf(before, MOST_COMPARED);
  const found = await mapInSlices(await gridsOf(after, FRAMES_SOUGHT), (later) =>
    earlier.some((grid) => differenceOf(grid, later).mean <= SAME_SHOT_MEAN),
  );
  return found.length > 0 && found.filter(Boolean).length >= found.length / 2;
}
