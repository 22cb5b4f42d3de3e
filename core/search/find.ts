// The best moments by the pictures alone.
import { type FoundMoment, MomentFinder, type Nearest } from './moments.ts';
import { bestPage, type Page } from './page.ts';
import { sequencesOf } from './sequences.ts';
import { onScale, type Target } from './target.ts';
import type { FrameSource } from './timeline.ts';

/** How many frames to ask the index for at first, and by what factor to ask for more. */
const FRAMES_PER_MOMENT = 8;
const DEEPER = 4;
/** A longer answer from the index would hold the thread as it arrived. Past this, every video is looked through instead. */
const DEEPEST = 2 ** 15;

/** Each step's moments, scored so that they compare with the first step's. */
export function onFirstScale(steps: readonly Target[], found: readonly FoundMoment[][]): FoundMoment[][] {
  return found.map((moments, step) =>
    moments.map((moment) => ({ ...moment, score: onScale(moment.score, steps[step]!.scale, steps[0]!.scale) })),
  );
}

/**
 * The best `limit` moments, or with several steps the best sequences. One long shot can hold all the best frames, so it
 * asks for more of them until nothing that is still unseen could get onto the page.
 */
export async function findMoments(
  source: FrameSource,
  nearest: Nearest,
  steps: readonly Target[],
  limit: number,
): Promise<Page> {
  const finders = steps.map((target) => new MomentFinder(source, nearest, target));
  const momentsIn = (videoId: number): FoundMoment[] => {
    const found = finders.map(({ moments }) => moments.get(videoId) ?? []);
    return sequencesOf(onFirstScale(steps, found));
  };
  for (let depth = FRAMES_PER_MOMENT * (limit + 1); ; depth *= DEEPER) {
    for (const finder of finders.filter(({ bound }) => bound > -Infinity))
      await (depth <= DEEPEST ? finder.deepen(depth) : finder.findAll());
    const bound = Math.max(
      ...finders.map((finder, step) => onScale(finder.bound, steps[step]!.scale, steps[0]!.scale)),
    );
    const ceilings = new Map(Array.from(finders[0]!.moments.keys(), (videoId) => [videoId, Infinity]));
    const page = await bestPage({ ceilings, momentsIn }, limit);
    const hopeless = finders.some((finder) => finder.bound === -Infinity && finder.moments.size === 0);
    const certain = page.more && page.moments.at(-1)!.score > bound;
    if (certain || hopeless || bound === -Infinity) return page;
  }
}
