// Judges two stretches of frames. Looking alike is not enough, as all that a still camera films looks alike: in a copy,
// things also move, and the two files differ by much less than either changes.
import { type ColourGrid, differenceOf, type LumaGrid, lumaOf, meanOf } from './colour-grid.ts';
import { SAME_SHOT_MEAN } from './same-recording.ts';

export interface TimedGrid {
  time: number;
  grid: ColourGrid;
}

export interface Comparison {
  /** How far apart the two files may have one frame. */
  slackSeconds: number;
  /** Showing HDR stretches its levels, and with them what compression has done. */
  hasHdr: boolean;
  /** Only one is HDR, so whatever made the copy has chosen its own tones and colours. */
  isToneMapped: boolean;
}

/** The brightness of one frame in each file. */
interface Match {
  own: LumaGrid;
  other: LumaGrid;
}

/** `alike` is for stretches in which too little moves to tell a copy from another moment. */
export type Verdict = 'different' | 'alike' | 'same';

/** Levels of 255. Hard compression shifts a cell's brightness by a few, and a thing that is in one picture alone by dozens. */
const MOST_CELL_DIFFERENCE = 24;
const HDR_LEEWAY = 2;
/** A cell has moved if its brightness spans this many levels, which is beyond noise and the pulse of keyframes. */
const LEAST_MOVEMENT = 8;
/** A burnt-in clock or a blinking light covers less of the picture than this. They are the same in every minute. */
const LEAST_MOVING_SHARE = 0.02;
/** The squared difference, as a share of the variance over time. It is 2 or more for unrelated movement, and 0 for the same. */
const MOST_UNEXPLAINED = 0.5;
/** A change of rate can blend frames, or drop the very one that the other file has. */
const MOST_UNMATCHED_SHARE = 0.1;

/** Without its mean, so that flicker and exposure are not movement. */
function centred(luma: LumaGrid): LumaGrid {
  const mean = meanOf(luma);
  return luma.map((level) => level - mean);
}

/** Gives each cell the level that has the same rank in `model`, which undoes any tone curve. */
function withTonesOf(model: LumaGrid, luma: LumaGrid): LumaGrid {
  const levels = model.toSorted();
  const result = new Float32Array(luma.length);
  const darkestFirst = [...luma.keys()].sort((a, b) => luma[a]! - luma[b]!);
  for (const [rank, cell] of darkestFirst.entries()) result[cell] = levels[rank]!;
  return result;
}

function movingCells(frames: readonly LumaGrid[]): number[] {
  return [...(frames[0]?.keys() ?? [])].filter((cell) => {
    const levels = frames.map((frame) => frame[cell]!);
    return Math.max(...levels) - Math.min(...levels) >= LEAST_MOVEMENT;
  });
}

export function hasMovement(grids: readonly ColourGrid[]): boolean {
  const frames = grids.map((grid) => centred(lumaOf(grid)));
  return frames.length > 1 && movingCells(frames).length >= LEAST_MOVING_SHARE * frames[0]!.length;
}

/** A frame with the closest of those near its time, or nothing if that is not even of the same shot. */
function matchOf(
  frame: TimedGrid,
  others: readonly (TimedGrid & { luma: LumaGrid })[],
  { slackSeconds, isToneMapped }: Comparison,
): Match | [] {
  const own = centred(lumaOf(frame.grid));
  const [closest] = others
    .filter(({ time }) => Math.abs(time - frame.time) <= slackSeconds)
    .map(({ grid, luma }) => {
      const other = isToneMapped ? withTonesOf(own, luma) : luma;
      return { grid, other, ...differenceOf(own, other) };
    })
    .sort((a, b) => a.mean - b.mean);
  if (!closest) return [];
  const { mean } = isToneMapped ? closest : differenceOf(frame.grid, closest.grid);
  return mean <= SAME_SHOT_MEAN ? { own, other: closest.other } : [];
}

/**
 * Takes away what each cell differs by throughout, as tone mapping treats colours and highlights in ways that no one curve
 * undoes. That is safe for such a pair alone: the clips of one camera are all HDR, or none is.
 */
function withoutBias(matches: readonly Match[]): Match[] {
  const biasAt = (cell: number): number =>
    meanOf(Float32Array.from(matches, ({ own, other }) => other[cell]! - own[cell]!));
  const bias = matches[0]?.own.map((_, cell) => biasAt(cell));
  return matches.map(({ own, other }) => ({ own, other: other.map((level, cell) => level - bias![cell]!) }));
}

/** `frames` are those of the video with the lower rate. `others` reach past them on both sides by the slack. */
export function judgeStretch(
  frames: readonly TimedGrid[],
  others: readonly TimedGrid[],
  comparison: Comparison,
): Verdict {
  const prepared = others.map((other) => ({ ...other, luma: centred(lumaOf(other.grid)) }));
  const closest = frames.flatMap((frame) => matchOf(frame, prepared, comparison));
  const allowed = MOST_CELL_DIFFERENCE * (comparison.hasHdr ? HDR_LEEWAY : 1);
  const matches = (comparison.isToneMapped ? withoutBias(closest) : closest).filter(
    ({ own, other }) => differenceOf(own, other).most <= allowed,
  );
  if (matches.length < (1 - MOST_UNMATCHED_SHARE) * frames.length) return 'different';
  if (matches.length === 0) return 'alike';

  const cells = movingCells(matches.map(({ own }) => own)).map((cell) => {
    const levels = Float32Array.from(matches, ({ own }) => own[cell]!);
    return {
      variance: meanOf(centred(levels).map((level) => level ** 2)),
      unexplained: meanOf(levels.map((level, at) => (level - matches[at]!.other[cell]!) ** 2)),
    };
  });
  const shared = cells.filter(({ variance, unexplained }) => unexplained <= MOST_UNEXPLAINED * variance);
  const isEnough = shared.length >= LEAST_MOVING_SHARE * matches[0]!.own.length;
  const total = (part: 'variance' | 'unexplained'): number => cells.reduce((sum, cell) => sum + cell[part], 0);
  return isEnough && total('unexplained') <= MOST_UNEXPLAINED * total('variance') ? 'same' : 'alike';
}
