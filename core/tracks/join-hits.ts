import type { Hit } from './track.ts';

/** Seconds. It bridges the edge of a span, and one frame in which a sign or a face was missed. */
const GAP = 1.1;

/** Hits that follow one another become one, with the evidence of the best. The best come first. */
export function joinHits(hits: readonly Hit[]): Hit[] {
  const joined: Hit[] = [];
  for (const hit of hits.toSorted((a, b) => a.videoId - b.videoId || a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.videoId !== hit.videoId || hit.start > last.end + GAP) joined.push(hit);
    else
      joined[joined.length - 1] = {
        ...(hit.score > last.score ? hit : last),
        start: last.start,
        end: Math.max(last.end, hit.end),
      };
  }
  return joined.toSorted((a, b) => b.score - a.score);
}
