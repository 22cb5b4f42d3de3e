// The three ways to look through a graph's codes. Scores are good to about 0.001; `rerank` makes them exact.
import { ReelseekError } from '../base/errors.ts';
import { gapsBetween, type IdRange, mergeRanges, rangesWithin } from '../base/id-ranges.ts';
import { requireInteger } from './graph-memory.ts';
import { bestFirst, type Hit } from './hits.ts';
import { distancesSince, type Kernel, type SharedGraph } from './kernel.ts';

export interface SearchOptions {
  k: number;
  /** Only these ids may be returned. */
  within?: readonly IdRange[];
}

/** Bits of a node's `hidden` byte. */
const HIDDEN = { removed: 1, filtered: 2 };
/** HNSW descends greedily, which often ends in the wrong shot. A narrow beam in the upper layers finds the right one. */
const UPPER_BEAM_DIVISOR = 8;
/** The share of a scan's distances that `explore` spends. */
const EXPLORE_SHARE = 0.145;
/** It starts from one node in this many. */
const EXPLORE_STEP = 64;
/** In a small graph that share is too few distances to find anything, and more cost next to nothing. */
const EXPLORE_AT_LEAST = 2000;

export class Searcher {
  /** Computed by all searches so far. */
  distances = 0;
  readonly #graph: SharedGraph;
  readonly #kernel: Kernel;

  constructor(graph: SharedGraph, kernel: Kernel) {
    this.#graph = graph;
    this.#kernel = kernel;
  }

  remove(ranges: readonly IdRange[], size: number): void {
    const hidden = this.#hidden(size);
    for (const [start, end] of rangesWithin(ranges, [0, size])) hidden.fill(HIDDEN.removed, start, end);
  }

  search(query: Float32Array, size: number, options: SearchOptions, ef: number): Hit[] {
    requireInteger('search width', ef, 1, 2 ** 20);
    return this.#throughGraph(query, size, options, Math.max(ef, options.k), () => {
      this.#kernel.enterFromAbove(Math.min(Math.ceil(ef / UPPER_BEAM_DIVISOR), 256));
      this.#kernel.walk(size, 0);
    });
  }

  explore(query: Float32Array, size: number, options: SearchOptions, share = EXPLORE_SHARE): Hit[] {
    return this.#throughGraph(query, size, options, options.k, () => {
      this.#kernel.enterEverywhere(size, EXPLORE_STEP);
      this.#kernel.walk(size, Math.max(EXPLORE_AT_LEAST, Math.floor(size * share)));
    });
  }

  scan(query: Float32Array, size: number, { k, within = [[0, size]] }: SearchOptions): Hit[] {
    return this.#run(query, size, k, k, () => {
      for (const [start, end] of mergeRanges(rangesWithin(within, [0, size]))) this.#kernel.scan(start, end);
    });
  }

  /** A narrow filter is scanned: that is exact, and cheaper than walking past everything that it rules out. */
  #throughGraph(query: Float32Array, size: number, options: SearchOptions, width: number, walk: () => void): Hit[] {
    if (!options.within) return this.#run(query, size, options.k, width, walk);
    const allowed = mergeRanges(rangesWithin(options.within, [0, size]));
    const count = allowed.reduce((sum, [start, end]) => sum + end - start, 0);
    if (count <= 2 * EXPLORE_SHARE * size) return this.scan(query, size, options);
    const hidden = this.#hidden(size);
    const gaps = gapsBetween(allowed, size);
    const toggle = (): void => {
      for (const [start, end] of gaps) for (let id = start; id < end; id++) hidden[id]! ^= HIDDEN.filtered;
    };
    toggle();
    try {
      return this.#run(query, size, options.k, width, walk);
    } finally {
      toggle();
    }
  }

  #run(query: Float32Array, size: number, k: number, width: number, look: () => void): Hit[] {
    const { memory, layout } = this.#graph;
    requireInteger('number of results', k, 1, Number.MAX_SAFE_INTEGER);
    if (query.length !== layout.dimension) {
      throw new ReelseekError(
        'invalid',
        `The query has ${query.length} dimensions, and the index ${layout.dimension}.`,
      );
    }
    new Float32Array(memory.buffer, layout.staging, query.length).set(query);
    if (!this.#kernel.beginQuery(layout.staging, layout.dimension, Math.min(width, size))) {
      throw new ReelseekError('invalid', 'The query is zero or not finite.');
    }
    if (size === 0) return [];
    const before = this.#kernel.distancesSoFar();
    look();
    this.distances += distancesSince(this.#kernel, before);
    return this.#results().sort(bestFirst).slice(0, k);
  }

  /** Decodes the inverted keys of assembly/keys.ts. */
  #results(): Hit[] {
    const { memory, layout } = this.#graph;
    const words = new Uint32Array(memory.buffer, layout.results, 2 * this.#kernel.resultsFound()).map((word) => ~word);
    const floats = new Float32Array(words.buffer);
    const hits: Hit[] = [];
    for (let at = 0; at < words.length; at += 2) hits.push({ id: words[at]! >>> 1, score: 1 - floats[at + 1]! / 2 });
    return hits;
  }

  #hidden(size: number): Uint8Array {
    return new Uint8Array(this.#graph.memory.buffer, this.#graph.layout.hidden, size);
  }
}
