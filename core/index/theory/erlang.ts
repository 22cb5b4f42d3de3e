// The paper's model of the proximity ratio: a mass π₀ at zero, and Erlang(2, θ) for the rest.
import { lowerLambertW } from './lambert-w.ts';

export interface TailModel {
  /** π₀, the share of frames that all but repeat the one before. */
  zeroMass: number;
  /** θ. The mean ratio of the frames that do move is twice this. */
  scale: number;
}

/** A frame that moved less than this share of its neighbourhood's radius counts as a repeat. */
const NEAR_DUPLICATE = 0.02;
/** Fewer moving frames than this leave θ uncertain by more than a quarter. */
const FEWEST_MOVING = 8;
/** Under the model, one ratio in 10¹⁰ lies beyond this many medians. */
const OUTLIER_MEDIANS = 16;

/**
 * The maximum-likelihood fit, or null when too few frames moved. Ratios that are not finite, or far beyond anything
 * that the model allows, are left out: they come from a neighbourhood of duplicates, whose radius is next to zero,
 * and a single one would set the mean.
 */
export function fitTail(ratios: readonly number[]): TailModel | null {
  const finite = Float64Array.from(ratios.filter((ratio) => Number.isFinite(ratio) && ratio >= 0)).toSorted();
  const moving = finite.filter((ratio) => ratio >= NEAR_DUPLICATE);
  if (moving.length < FEWEST_MOVING) return null;
  const limit = OUTLIER_MEDIANS * moving[moving.length >> 1]!;
  const typical = moving.filter((ratio) => ratio <= limit);
  const mean = typical.reduce((sum, ratio) => sum + ratio, 0) / typical.length;
  return { zeroMass: 1 - moving.length / finite.length, scale: mean / 2 };
}

/** P(Λ > ratio), for the whole mixture. */
export function survival({ zeroMass, scale }: TailModel, ratio: number): number {
  if (ratio < 0) return 1;
  if (ratio === Infinity) return 0;
  return (1 - zeroMass) * (1 + ratio / scale) * Math.exp(-ratio / scale);
}

/** τ*(ε, θ): the ratio that a share `budget` of the moving frames exceeds. */
export function tailThreshold(budget: number, scale: number): number {
  if (!(budget > 0 && budget <= 1)) throw new RangeError(`A tail budget is above 0 and at most 1, not ${budget}.`);
  return scale * (-1 - lowerLambertW(-budget / Math.E));
}

/** The shares of insertions that may fall back (ε₁), and that may fall back or widen the beam (ε₂). */
export interface TailBudgets {
  fallback: number;
  escalation: number;
}

/** R and T, which keep within the budgets on every stream whose θ is at most `maxScale`. */
export function thresholdsFor(
  { fallback, escalation }: TailBudgets,
  maxScale: number,
): { fallbackRatio: number; escalationThreshold: number } {
  if (!(fallback < escalation)) throw new RangeError('The escalation budget must be above the fallback budget.');
  return { fallbackRatio: tailThreshold(fallback, maxScale), escalationThreshold: tailThreshold(escalation, maxScale) };
}
