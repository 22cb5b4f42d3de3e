import { dot } from '../../core/base/dot.ts';
import { FlatScan, keepBest } from './flat-scan.ts';
import { rowOf, rowsBetween, type Vectors } from './stream.ts';

/** Every recall in the benchmark is recall@10. */
export const K = 10;
/** Rows scored against all the queries at a time: few enough to stay in the processor's cache. */
const BLOCK = 128;
/** Float32 sums in different orders differ by about this much. */
const ROUNDING = 1e-6;

/** The exact ten best cosines of each query, over all the frames added so far. */
export class Truth {
  readonly queries: Vectors;
  readonly #best: Float32Array[];
  readonly #scan: FlatScan;
  #frames = 0;

  constructor(queries: Vectors) {
    this.queries = queries;
    this.#best = Array.from({ length: queries.count }, () => new Float32Array(K).fill(-Infinity));
    this.#scan = new FlatScan(queries.dimension, BLOCK);
  }

  add(frames: Vectors): this {
    for (let start = 0; start < frames.count; start += BLOCK) {
      this.#scan.load(rowsBetween(frames, start, start + BLOCK));
      this.#best.forEach((best, query) => keepBest(best, this.#scan.scores(rowOf(this.queries, query))));
    }
    this.#frames += frames.count;
    return this;
  }

  /**
   * Mean recall of one list of ids a query. Streams hold exact duplicates, so an answer is scored by distance: it
   * is right when it is as near as the true tenth neighbour, whichever copy it names.
   */
  recall(answers: readonly (readonly number[])[], vectorOf: (id: number) => Float32Array): number {
    const k = Math.min(K, this.#frames);
    let found = 0;
    this.#best.forEach((best, query) => {
      for (const id of new Set(answers[query]?.slice(0, k))) {
        if (dot(rowOf(this.queries, query), vectorOf(id)) >= best[k - 1]! - ROUNDING) found++;
      }
    });
    return found / (k * this.queries.count);
  }
}
