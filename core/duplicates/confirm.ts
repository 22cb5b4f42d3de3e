// Decides whether two look-alikes are one recording: by their thumbnails where those rule it out, and else on their frames.
import { spread } from '../base/spread.ts';
import { mergeRanges } from '../base/id-ranges.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { decode } from '../media/decode.ts';
import type { Ffmpeg } from '../media/find.ts';
import { type ColourGrid, differenceOf, gridOf, turnedGrid } from './colour-grid.ts';
import { LENGTH_SLACK_SECONDS } from './look-alikes.ts';
import type { Recording } from './recording.ts';
import { hasMovement, judgeStretch, type TimedGrid, type Verdict } from './same-motion.ts';
import { type Pair, pairsInStillStretches } from './same-recording.ts';

type Stretch = readonly [start: number, end: number];

/** A cell is then 3% of the picture's side: small enough for a distant person to show, and large enough to hide compression. */
const GRID = { width: 32, height: 32 };
const HIGHEST_RATE = 60;
/** Containers disagree on where a video starts, by the sound's lead-in or by the frames that are stored out of order. */
const START_SLACK_SECONDS = 0.1;
const STRETCH_SECONDS = 2;
/** The first, the last, the middle of the action, and those where the thumbnails differ most. Shorter videos are compared whole. */
const MOST_STRETCHES = 5;
const MOST_THUMBNAILS = 24;
/** In levels of 255. It is twice what compression does to a cell, to allow for frames that are one apart. */
const MOST_THUMBNAIL_DIFFERENCE = 48;
/** Each video of a crowd is compared with many. This many frames take 60 MB. */
const KEPT_FRAMES = 20_000;

/** As the clips of one camera are. They are sampled at the same times. */
function isSameFormat(a: VideoInfo, b: VideoInfo): boolean {
  return (
    a.codec === b.codec && a.width === b.width && a.height === b.height && framesPerSecond(a) === framesPerSecond(b)
  );
}

function pairsAtSameTimes(a: Recording, b: Recording): Pair[] {
  return spread(a.times, MOST_THUMBNAILS).flatMap((time): Pair[] => {
    const first = a.thumbnailAt(time);
    const second = b.thumbnailAt(time);
    return first && second ? [[first, second]] : [];
  });
}

/** This spares the clips of a fixed camera from being decoded, wherever something happens in one and not in the other. */
function thumbnailsDisagree(a: Recording, b: Recording): boolean {
  if (!isSameFormat(a.info, b.info)) return false;
  const inStillStretches = [...pairsInStillStretches(a, b), ...pairsInStillStretches(b, a)];
  return [...pairsAtSameTimes(a, b), ...spread(inStillStretches, MOST_THUMBNAILS)].some(
    ([first, second]) => differenceOf(gridOf(first), gridOf(second)).most > MOST_THUMBNAIL_DIFFERENCE,
  );
}

function storedGrids({ times, thumbnailAt }: Recording, quarters: number): TimedGrid[] {
  return spread(times, MOST_THUMBNAILS).flatMap((time) => {
    const jpeg = thumbnailAt(time);
    return jpeg ? { time, grid: turnedGrid(gridOf(jpeg), 3, quarters) } : [];
  });
}

/** The times of the thumbnails, first those that are least like any of the other video's. */
function mostSuspect(a: readonly TimedGrid[], b: readonly TimedGrid[]): number[] {
  const strangeness = (grid: ColourGrid, others: readonly TimedGrid[]): number =>
    Math.min(...others.map((other) => differenceOf(grid, other.grid).most));
  return [
    ...a.map(({ time, grid }) => ({ time, strangeness: strangeness(grid, b) })),
    ...b.map(({ time, grid }) => ({ time, strangeness: strangeness(grid, a) })),
  ]
    .sort((first, second) => second.strangeness - first.strangeness)
    .map(({ time }) => time);
}

/** The opening comes first and alone, as it is cheap and rules out most. There are none if nothing moves in a long video. */
function stretchesToCompare(a: Recording, b: Recording, quarters: number): Stretch[] {
  const count = Math.max(1, Math.round(Math.min(a.info.duration, b.info.duration) / STRETCH_SECONDS));
  const stretchAt = (index: number): Stretch => [
    index * STRETCH_SECONDS,
    index === count - 1 ? Infinity : (index + 1) * STRETCH_SECONDS,
  ];
  let indices = [...Array(Math.min(count, MOST_STRETCHES)).keys()];
  if (count > MOST_STRETCHES) {
    const grids = [storedGrids(a, quarters), storedGrids(b, 0)] as const;
    // Without any thumbnails, as after their cache was lost, the frames must tell.
    if (grids.every((stored) => stored.length > 0 && !hasMovement(stored.map(({ grid }) => grid)))) return [];
    const times = [0, Infinity, a.times[Math.floor(a.times.length / 2)]!, ...mostSuspect(...grids)];
    const wanted = new Set(times.map((time) => Math.min(count - 1, Math.floor(time / STRETCH_SECONDS))));
    indices = [...wanted].slice(0, MOST_STRETCHES);
  }
  return [stretchAt(0), ...mergeRanges(indices.slice(1).map(stretchAt))];
}

export class Confirmer {
  readonly #ffmpeg: Ffmpeg;
  /** By video and stretch, the least recently used first. */
  readonly #decoded = new Map<string, { time: number; rgb: Uint8Array }[]>();
  #frames = 0;

  constructor(ffmpeg: Ffmpeg) {
    this.#ffmpeg = ffmpeg;
  }

  /** Whether no stretch differs, and at least one has the same movement. `a` lies as `b` does when turned by `quarters`. */
  async isOneRecording(a: Recording, b: Recording, quarters: number): Promise<boolean> {
    if (quarters === 0 && thumbnailsDisagree(a, b)) return false;
    const verdicts: Verdict[] = [];
    for (const stretch of stretchesToCompare(a, b, quarters)) {
      verdicts.push(await this.#judge(a, b, quarters, stretch));
      if (verdicts.includes('different')) return false;
    }
    return verdicts.includes('same');
  }

  async #judge(a: Recording, b: Recording, quarters: number, [start, end]: Stretch): Promise<Verdict> {
    const first = await this.#framesOf(a, quarters, [start, end]);
    const second = await this.#framesOf(b, 0, [start, end]);
    // A file that was cut short has the whole length in its header.
    if (first.length === 0 || second.length === 0) return 'different';
    const [sparse, dense] = first.length <= second.length ? [first, second] : [second, first];
    const frameSeconds = 1 / Math.min(framesPerSecond(a.info), framesPerSecond(b.info));
    const slackSeconds = Math.min(LENGTH_SLACK_SECONDS, START_SLACK_SECONDS + frameSeconds);
    if (dense.at(-1)!.time - sparse.at(-1)!.time > STRETCH_SECONDS / 2) return 'different';
    const isToneMapped = a.info.colour.hdr !== b.info.colour.hdr;
    const hasHdr = isToneMapped || a.info.colour.hdr !== null;
    const inside = sparse.filter(({ time }) => time >= start && time < end);
    return judgeStretch(inside, dense, { slackSeconds, hasHdr, isToneMapped });
  }

  /** With a margin on both sides, in which the other file's first and last frames may have their match. */
  async #framesOf({ videoId, info }: Recording, quarters: number, [start, end]: Stretch): Promise<TimedGrid[]> {
    const key = `${videoId} ${start} ${end}`;
    let frames = this.#decoded.get(key);
    if (!frames) {
      frames = [];
      const range = { from: Math.max(0, start - LENGTH_SLACK_SECONDS), to: end + LENGTH_SLACK_SECONDS };
      const request = { ...range, size: GRID, rate: HIGHEST_RATE, threads: 1 };
      for await (const { time, picture } of decode(this.#ffmpeg, info, request))
        frames.push({ time, rgb: picture.rgb });
      this.#frames += frames.length;
    }
    this.#decoded.delete(key);
    this.#decoded.set(key, frames);
    for (const [oldest, { length }] of this.#decoded) {
      if (this.#frames <= KEPT_FRAMES) break;
      this.#decoded.delete(oldest);
      this.#frames -= length;
    }
    return frames.map(({ time, rgb }) => ({ time, grid: turnedGrid(rgb, 3, quarters) }));
  }
}
