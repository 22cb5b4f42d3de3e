// What a search looks for, and how a frame is scored against it.
import { dot } from '../base/dot.ts';
import type { Stretch } from '../base/stretches.ts';
import { lengthOf, unit } from './vectors.ts';

/** Dot products with a direction's vector. */
export interface Scale {
  /** A typical unrelated frame. */
  background: number;
  /** Below this a frame is not a match. */
  floor: number;
  /** From here a frame is clearly right. */
  strong: number;
  /** Unless the best moment reaches this, all are only guesses. Without it, every match is clear. */
  clear?: number;
  /** If nothing reaches the floor, frames from here up are offered as guesses. */
  guess?: number;
}

/** What one phrase or picture stands for among the model's vectors. */
export interface Direction {
  /** A unit vector. */
  vector: Float32Array;
  scale: Scale;
  /** The model's own vector for the query, where `vector` is another. Results report their cosine with it. */
  plain?: Float32Array;
}

/** The times in a video that another track rules out. */
export type ExcludedTimes = (videoId: number) => Promise<readonly Stretch[]>;

export interface Target extends Direction {
  excluded: Direction[];
  excludedTimes?: ExcludedTimes;
}

/** How much of a match is lost to a resemblance to something excluded that is too faint to rule the frame out. */
const PENALTY = 0.5;

export const rangeOf = ({ strong, background }: Scale): number => strong - background;

/** Words and a picture together. Their cosines spread very differently, so each is weighted to count the same. */
export function combine(a: Direction, b: Direction): Direction {
  const mix = (x: number, y: number): number => x / rangeOf(a.scale) + y / rangeOf(b.scale);
  const sum = a.vector.map((x, i) => mix(x, b.vector[i]!));
  const length = lengthOf(sum);
  const level = (name: 'background' | 'floor' | 'strong'): number => mix(a.scale[name], b.scale[name]) / length;
  return {
    vector: unit(sum),
    scale: { background: level('background'), floor: level('floor'), strong: level('strong') },
  };
}

/** Never above the frame's dot product with the target's vector, which is what lets a search stop early. */
export function scoreOf(target: Target, rows: Float32Array, offset: number): number {
  let score = dot(target.vector, rows, offset);
  for (const { vector, scale } of target.excluded) {
    const resemblance = dot(vector, rows, offset);
    if (resemblance >= scale.floor) return -Infinity;
    score -= (PENALTY * Math.max(0, resemblance - scale.background) * rangeOf(target.scale)) / rangeOf(scale);
  }
  return score;
}

/** The score that is as good on another scale. */
export function onScale(score: number, from: Scale, to: Scale): number {
  if (from === to) return score;
  return to.floor + ((score - from.floor) * (to.strong - to.floor)) / (from.strong - from.floor);
}

/** From 0 for a bare match to 1 for a clear one, and down to −1 below the floor. */
export function strengthOf(score: number, { floor, strong }: Scale): number {
  return Math.max(-1, Math.min(1, (score - floor) / (strong - floor)));
}
