// A search has three honest answers: clear matches, the nearest guesses, or nothing.
import { findMoments } from './find.ts';
import type { Nearest } from './moments.ts';
import type { Page } from './page.ts';
import type { Target } from './target.ts';
import type { FrameSource } from './timeline.ts';

export interface Answer extends Page {
  /** False when the moments are only guesses, or there are none. */
  clear: boolean;
}

const MOST_GUESSES = 12;

/** The target with its floor lowered to take in guesses. */
export function guessing(target: Target): Target {
  return { ...target, scale: { ...target.scale, floor: target.scale.guess ?? target.scale.floor } };
}

/** Two things that match one after the other are evidence in themselves, so a sequence needs less of each. */
function clearLevel(steps: readonly Target[]): number {
  const { floor, clear = floor } = steps[0]!.scale;
  return floor + (clear - floor) / steps.length;
}

/** The search for guesses repeats the questions of the search for matches, so the index's answers are kept. */
function withCache(nearest: Nearest): Nearest {
  const asked: { vector: Float32Array; k: number; hits: ReturnType<Nearest> }[] = [];
  return async (vector, k) => {
    const known = asked.find((other) => other.vector === vector && other.k >= k);
    if (known) return (await known.hits).slice(0, k);
    const hits = nearest(vector, k);
    asked.push({ vector, k, hits });
    return hits;
  };
}

export async function answerFrom(
  source: FrameSource,
  nearest: Nearest,
  steps: readonly Target[],
  limit: number,
): Promise<Answer> {
  const ask = withCache(nearest);
  const { moments, more } = await findMoments(source, ask, steps, limit);
  if (moments[0]) return { moments, more, clear: moments[0].score >= clearLevel(steps) };
  const guesses = await findMoments(source, ask, steps.map(guessing), Math.min(limit, MOST_GUESSES));
  return { moments: guesses.moments, more: guesses.more && limit < MOST_GUESSES, clear: false };
}
