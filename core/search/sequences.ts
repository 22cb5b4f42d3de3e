// `a dog then a car`: one moment shortly followed by another in the same video.
import { overlapFinder, withoutOverlaps } from '../base/stretches.ts';
import { bestMomentFirst, type FoundMoment } from './moments.ts';

/** The longest wait from the end of one step to the start of the next. */
const LONGEST_WAIT_SECONDS = 30;

function followedBy(moment: FoundMoment, next: FoundMoment): FoundMoment {
  const cosines = [moment.cosine, next.cosine].filter((cosine) => cosine !== undefined);
  return {
    ...moment,
    end: Math.max(moment.end, next.end),
    score: Math.min(moment.score, next.score),
    cosine: cosines.length > 0 ? Math.min(...cosines) : undefined,
    evidence: moment.evidence && [...moment.evidence, ...(next.evidence ?? [])],
  };
}

/** Each moment of the first step with its best continuation: the strongest, and of those the shortest. */
function chain([first = [], ...later]: readonly (readonly FoundMoment[])[]): FoundMoment[] {
  if (later.length === 0) return [...first];
  const continuations = overlapFinder(chain(later));
  return first.flatMap((moment) => {
    const joined = continuations({ start: moment.start, end: moment.end + 2 * LONGEST_WAIT_SECONDS })
      .filter((next) => next.start > moment.start && next.start - moment.end <= LONGEST_WAIT_SECONDS)
      .map((next) => followedBy(moment, next));
    return joined.sort((a, b) => b.score - a.score || a.end - b.end).slice(0, 1);
  });
}

/** Of one video, best first. A sequence is as good as its weakest step, and one that overlaps a better one is left out. */
export function sequencesOf(steps: readonly (readonly FoundMoment[])[]): FoundMoment[] {
  const ranked = chain(steps).sort(bestMomentFirst);
  return steps.length === 1 ? ranked : withoutOverlaps(ranked);
}
