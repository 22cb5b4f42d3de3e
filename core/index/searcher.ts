// The ways to look through a graph's codes: by its links, by its cells, and one after another.
import { dot } from '../base/dot.ts';
import { ReelseekError } from '../base/errors.ts';
import { gapsBetween, type IdRange, mergeRanges, rangesWithin } from '../base/id-ranges.ts';
import type { Cells } from './cells.ts';
import { type Crew, evenPieces } from './crew.ts';
import { requireInteger } from './graph-memory.ts';
import { type Hit, scoreSlack, settle, shortlistSize } from './hits.ts';
import { distancesSince, type Kernel, type SharedGraph } from './kernel.ts';
import { sift } from './sift.ts';

export interface SearchOptions {
  k: number;
  /** Only these ids may be returned. */
  within?: readonly IdRange[];
  /** Only scores from this one up may be returned. */
  floor?: number;
  /** The unit vector that was inserted as `id`. With it, and a unit query, hits are ranked by their exact cosines. */
  vectorOf?: (id: number) => Float32Array;
}

/** Fills the kernel's list of results. */
type Look = (queryScale: number) => void;

/** Bits of a node's `hidden` byte. */
const HIDDEN = { removed: 1, filtered: 2 };
/** HNSW descends greedily, which often ends in the wrong shot. A beam in the upper layers finds the right one. */
const UPPER_BEAM_DIVISOR = 2;
/** The share of a scan's distances that `explore` spends. */
const EXPLORE_SHARE = 0.145;
/** In a small graph that share is too few distances to find anything, and more cost next to nothing. */
const EXPLORE_AT_LEAST = 2000;
/** `explore` leaves this part of its distances to the links, which lead to frames that are unlike their cells. */
const LEFT_TO_LINKS = 0.25;
/** Reading this share of the codes out of order takes as long as reading them all in order. */
const WORTH_A_SCAN = 0.29;
/** A search by cells starts with a short one by links, which finds a frame that is like the query and unlike its cell. */
const ENTRY = { upperBeam: 16, bottomBeam: 32 };
/** The frames that `sift` measures before it first estimates what is left. */
const FIRST_SAMPLE = 512;
/** The hits to take from 4-bit codes. It is generous, as only those that could be among the best are read. */
const COARSE_SHORTLIST = { perHit: 8, more: 560 };
/** A shortlist that proves too short to be sure of the best is taken once more, this many times as long. */
const LONGER = 16;

/** A shorter scan is over before another thread has woken. */
const SHARED_SCAN = { least: 16_384, piece: 4096 };

export class Searcher {
  /** Computed by all searches so far. */
  distances = 0;
  readonly #graph: SharedGraph;
  readonly #crew: Crew;
  readonly #kernel: Kernel;
  readonly #cells: Cells;

  constructor(graph: SharedGraph, crew: Crew, cells: Cells) {
    this.#graph = graph;
    this.#crew = crew;
    this.#kernel = crew.kernel;
    this.#cells = cells;
  }

  remove(ranges: readonly IdRange[], size: number): void {
    const hidden = this.#hidden(size);
    for (const [start, end] of rangesWithin(ranges, [0, size])) hidden.fill(HIDDEN.removed, start, end);
  }

  search(query: Float32Array, size: number, options: SearchOptions, ef: number): Hit[] {
    requireInteger('search width', ef, 1, 2 ** 20);
    const look = (): void => {
      this.#kernel.enterFromAbove(Math.min(Math.ceil(ef / UPPER_BEAM_DIVISOR), 256), 0);
      this.#kernel.walk(size, 0);
    };
    // The walk must be free to cross frames that are under the floor.
    const run = (): Hit[] => this.#run(query, size, options, Math.max(ef, options.k), -Infinity, look).best;
    return this.#filtered(query, size, options, run);
  }

  searchTo(query: Float32Array, size: number, options: SearchOptions, recall: number): Hit[] {
    if (!(Number.isFinite(recall) && recall > 0 && recall <= 1))
      throw new ReelseekError('invalid', `The recall must be above 0 and at most 1, not ${recall}.`);
    if (recall === 1) return this.scan(query, size, options);
    return this.#throughCells(query, size, options, (1 - recall) * options.k);
  }

  explore(query: Float32Array, size: number, options: SearchOptions, share = EXPLORE_SHARE): Hit[] {
    return this.#throughCells(query, size, options, 0, Math.max(EXPLORE_AT_LEAST, Math.floor(size * share)));
  }

  scan(query: Float32Array, size: number, options: SearchOptions): Hit[] {
    const ranges = mergeRanges(rangesWithin(options.within ?? [[0, size]], [0, size]));
    return this.#shortlisted(query, size, options, (queryScale) => {
      for (const range of ranges) this.#scanRange(queryScale, range);
    });
  }

  /** The threads share the measuring of a long range, and this one then picks the best. */
  #scanRange(queryScale: number, [start, end]: IdRange): void {
    if (this.#crew.threads === 1 || end - start < SHARED_SCAN.least) return this.#kernel.scan(start, end);
    const middle = end - ((end - start) % 4);
    const before = this.#kernel.distancesSoFar();
    this.#crew.run({ kind: 'measure', queryScale }, evenPieces(middle - start, SHARED_SCAN.piece, start), middle);
    // The helpers' share. This thread's own is counted with the rest of the query.
    this.distances += middle - start - distancesSince(this.#kernel, before);
    this.#kernel.offerRange(start, middle);
    this.#kernel.scan(middle, end);
  }

  /** Opens cells until `misses` are expected in the rest, or as far as a `budget` of distances goes. Then it walks on. */
  #throughCells(query: Float32Array, size: number, options: SearchOptions, misses: number, budget?: number): Hit[] {
    const { k, floor = -Infinity } = options;
    const cells = this.#cells.columns(size);
    const look: Look = (queryScale) => {
      this.#kernel.enterFromAbove(ENTRY.upperBeam, ENTRY.bottomBeam);
      this.#kernel.measureCentres(cells.sizes.length, cells.distances.byteOffset);
      const sifted = sift({
        cells,
        open: (cell, expected) => this.#kernel.openCell(cell, expected),
        bar: () => Math.max(floor, this.#barFor(k)),
        misses,
        least: Math.max(FIRST_SAMPLE, 2 * k),
        worthwhile: budget === undefined ? WORTH_A_SCAN * size : Infinity,
        most: budget === undefined ? Infinity : (1 - LEFT_TO_LINKS) * budget - cells.sizes.length,
      });
      if (sifted) return this.#kernel.walk(size, budget ?? 0);
      this.#kernel.forgetResults();
      this.#scanRange(queryScale, [0, size]);
    };
    return this.#filtered(query, size, options, () => this.#shortlisted(query, size, options, look));
  }

  /** Runs a search with what `within` rules out hidden from it. What a narrow filter leaves is simply scanned. */
  #filtered(query: Float32Array, size: number, options: SearchOptions, run: () => Hit[]): Hit[] {
    if (!options.within) return run();
    const allowed = mergeRanges(rangesWithin(options.within, [0, size]));
    const count = allowed.reduce((sum, [start, end]) => sum + end - start, 0);
    if (count <= WORTH_A_SCAN * size) return this.scan(query, size, options);
    const hidden = this.#hidden(size);
    const gaps = gapsBetween(allowed, size);
    const toggle = (): void => {
      for (const [start, end] of gaps) for (let id = start; id < end; id++) hidden[id]! ^= HIDDEN.filtered;
    };
    toggle();
    try {
      return run();
    } finally {
      toggle();
    }
  }

  /** With `vectorOf`, it takes enough hits from the codes that the true best are among them. */
  #shortlisted(query: Float32Array, size: number, options: SearchOptions, look: Look): Hit[] {
    const { k, floor = -Infinity, vectorOf } = options;
    if (!vectorOf) return this.#run(query, size, options, k, floor, look).best;
    const { layout } = this.#graph;
    const width = layout.bits === 4 ? COARSE_SHORTLIST.perHit * k + COARSE_SHORTLIST.more : shortlistSize(k);
    const lowest = floor - scoreSlack(layout, 0) - scoreSlack(layout, 1);
    const { best, sure } = this.#run(query, size, options, width, lowest, look);
    return sure ? best : this.#run(query, size, options, LONGER * width, lowest, look).best;
  }

  #run(
    query: Float32Array,
    size: number,
    { k, floor = -Infinity, vectorOf }: SearchOptions,
    width: number,
    lowest: number,
    look: Look,
  ): { best: Hit[]; sure: boolean } {
    const { memory, layout } = this.#graph;
    requireInteger('number of results', k, 1, Number.MAX_SAFE_INTEGER);
    if (Number.isNaN(floor)) throw new ReelseekError('invalid', 'The floor is not a number.');
    if (query.length !== layout.dimension) {
      throw new ReelseekError(
        'invalid',
        `The query has ${query.length} dimensions, and the index ${layout.dimension}.`,
      );
    }
    new Float32Array(memory.buffer, layout.staging, query.length).set(query);
    const farthest = Math.max(0, 2 - 2 * lowest) + 1e-6;
    const queryScale = this.#kernel.beginQuery(layout.staging, layout.dimension, Math.min(width, size), farthest);
    if (queryScale === 0) throw new ReelseekError('invalid', 'The query is zero or not finite.');
    if (size === 0) return { best: [], sure: true };
    const before = this.#kernel.distancesSoFar();
    look(queryScale);
    this.distances += distancesSince(this.#kernel, before);

    const hits = this.#results();
    if (!vectorOf) return { best: hits.slice(0, k).filter(({ score }) => score >= floor), sure: true };
    const exactScore = (id: number): number => dot(query, vectorOf(id));
    const { best, sure } = settle(hits, exactScore, (score) => scoreSlack(layout, score), { k, floor });
    return { best, sure: sure || hits.length < width };
  }

  /** The kernel's results as the keys of assembly/keys.ts, which it holds inverted: the best is last. */
  #sortedKeys(): Uint32Array {
    const { memory, layout } = this.#graph;
    const keys = new BigUint64Array(new BigUint64Array(memory.buffer, layout.results, this.#kernel.resultsFound()));
    return new Uint32Array(keys.sort().buffer).map((word) => ~word);
  }

  /** Best first. */
  #results(): Hit[] {
    const words = this.#sortedKeys();
    const floats = new Float32Array(words.buffer);
    const hits: Hit[] = [];
    for (let at = words.length - 2; at >= 0; at -= 2)
      hits.push({ id: words[at]! >>> 1, score: 1 - floats[at + 1]! / 2 });
    return hits;
  }

  /** What the `k`th result so far is likely to score. The best by their codes tend to be those that the codes flatter. */
  #barFor(k: number): number {
    const floats = new Float32Array(this.#sortedKeys().buffer);
    const score = 1 - (floats.at(1 - 2 * k) ?? Infinity) / 2;
    return score - scoreSlack(this.#graph.layout, score) / 4;
  }

  #hidden(size: number): Uint8Array {
    return new Uint8Array(this.#graph.memory.buffer, this.#graph.layout.hidden, size);
  }
}
