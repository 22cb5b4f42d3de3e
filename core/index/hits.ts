import { dot } from '../base/dot.ts';

/** A frame, and its cosine similarity to the query. */
export interface Hit {
  id: number;
  score: number;
}

export function bestFirst(a: Hit, b: Hit): number {
  return b.score - a.score || a.id - b.id;
}

/** How many hits to take from the 8-bit codes so that the true best `k` are among them. */
export function shortlistSize(k: number): number {
  return 2 * k + 60;
}

/** The best `k` of a shortlist, scored again with the unit vectors that the codes were made from. */
export function rerank(
  query: Float32Array,
  hits: readonly Hit[],
  vectorOf: (id: number) => Float32Array,
  k: number,
): Hit[] {
  const scored = hits.map(({ id }) => ({ id, score: dot(query, vectorOf(id)) }));
  return scored.sort(bestFirst).slice(0, k);
}
