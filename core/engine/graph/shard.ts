// One shard's graph, kept level with its rows of the vector log. It lives in an index worker.
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { dot } from '../../base/dot.ts';
import { codeOf } from '../../base/errors.ts';
import { gapsBetween, type IdRange, mergeRanges, rangesWithin } from '../../base/id-ranges.ts';
import { logFailure } from '../../base/log.ts';
import { bestFirst, type Bits, type Hit, type IndexSettings, StreamIndex, type Trace } from '../../index/index.ts';
import { VectorLog } from '../../library/vector-log.ts';

/** All that a worker needs to know. It comes with every call, so a worker that has been replaced needs no telling. */
export interface ShardState {
  logPath: string;
  snapshotPath: string;
  tag: string;
  dimension: number;
  /** Of a new graph's codes. One that is loaded keeps its own. */
  bits?: Bits;
  /** The log's row that is this shard's node 0. */
  firstRow: number;
  rows: number;
  /** Counted from `firstRow`. */
  removed: IdRange[];
  threads: number;
  settings: Partial<IndexSettings>;
  /** Starts from nothing, whatever snapshot there is. */
  fresh: boolean;
}

export type ShardNews = { inserted: { firstRow: number; trace: Trace; seconds: number } } | { damagedRows: number[] };

export interface ShardQuery {
  vector: Float32Array;
  k: number;
  /** `search` and `explore` walk the graph, `scan` reads every code, and `exact` reads the log. */
  method: 'search' | 'explore' | 'scan' | 'exact';
  /** Rows of the log. */
  within?: IdRange[];
  /** With `search` or `scan`: goes on until this share of the best `k` is expected to have been found. */
  recall?: number;
  /** Lower scores are of no interest. */
  floor?: number;
  /** Answers from the shards that have loaded, and waits for one only if none has. */
  draft?: boolean;
}

/** Four bits lose nothing here, because every hit is scored again from the log. */
export const SHARD_BITS = 4;
const BATCH = 5000;
/** At a slow pace batches are shorter, though not so short that their starts outnumber the scene cuts. */
const PACED = { batchesPerSecond: 4, leastRows: 50 };
/** Replaying this share of a shard at the next start takes less time than saving it all now. */
const UNSAVED_SHARE = 0.01;

/** Shared memory cannot be sent to another process. */
function unshared(trace: Trace): Trace {
  return Object.fromEntries(
    Object.entries(trace).map(([name, column]: [string, Uint8Array]) => [name, column.slice()]),
  ) as unknown as Trace;
}

/** The graph is then built again from the log, which loses nothing but may take minutes. */
function withoutSnapshot(error: unknown): null {
  if (codeOf(error) !== 'ENOENT') logFailure('graph', error);
  return null;
}

export class Shard {
  readonly #index: StreamIndex;
  readonly #log: VectorLog;
  #saved: number;

  private constructor(index: StreamIndex, log: VectorLog) {
    this.#index = index;
    this.#log = log;
    this.#saved = index.size;
  }

  /** The snapshot is a cache. If it is missing, damaged or ahead of the log, the log is replayed instead. */
  static async open(state: ShardState): Promise<Shard> {
    const { logPath, snapshotPath, tag, dimension, bits = SHARD_BITS, rows, threads, fresh } = state;
    const loaded = fresh ? null : await StreamIndex.load(snapshotPath, { tag, threads }).catch(withoutSnapshot);
    if (loaded && loaded.size > rows) await loaded.close();
    const index = loaded && loaded.size <= rows ? loaded : await StreamIndex.create({ dimension, bits, threads });
    return new Shard(index, new VectorLog(logPath, dimension, 'read'));
  }

  async catchUp(
    state: ShardState,
    tell: (news: ShardNews) => void,
    settings: () => ShardState['settings'],
    insertsPerSecond = Infinity,
  ): Promise<void> {
    const { firstRow, rows, dimension } = state;
    const batch = Math.min(BATCH, Math.max(PACED.leastRows, Math.ceil(insertsPerSecond / PACED.batchesPerSecond)));
    while (this.#index.size < rows) {
      const start = firstRow + this.#index.size;
      const { vectors, damaged } = this.#log.read(start, Math.min(batch, rows - this.#index.size));
      // A damaged row must still take its id, so it goes in as a stand-in and is hidden.
      for (const row of damaged) vectors[(row - start) * dimension] = 1;
      this.#index.configure(settings());
      const began = performance.now();
      const { trace, count } = this.#index.insert(vectors);
      this.#index.gather();
      tell({ inserted: { firstRow: start, trace: unshared(trace), seconds: (performance.now() - began) / 1000 } });
      this.#index.remove(damaged.map((row) => [row - firstRow, row - firstRow + 1]));
      if (damaged.length > 0) tell({ damagedRows: damaged });
      await (insertsPerSecond < Infinity ? sleep((1000 * count) / insertsPerSecond) : setImmediate());
    }
    this.#index.remove(state.removed);
  }

  /** Best first, as rows of the log, with exact scores. */
  nearest(
    { firstRow, rows }: ShardState,
    { vector, k, method, within, recall, floor }: ShardQuery,
    tell: (news: ShardNews) => void,
  ): Hit[] {
    const readRow = this.#log.rowReader();
    const vectorOf = (id: number): Float32Array => {
      const stored = readRow(firstRow + id);
      if (!stored) tell({ damagedRows: [firstRow + id] });
      return stored ?? new Float32Array(vector.length);
    };
    const options = { k, recall, floor, vectorOf, within: within && rangesWithin(within, [firstRow, firstRow + rows]) };
    const way = method === 'explore' ? method : method === 'search' || recall !== undefined ? 'search' : 'scan';
    return this.#index[way](vector, options).map(({ id, score }) => ({ id: firstRow + id, score }));
  }

  async save({ snapshotPath, tag }: ShardState): Promise<void> {
    if (this.#index.size - this.#saved <= UNSAVED_SHARE * this.#saved) return;
    await this.#index.save(snapshotPath, { tag });
    this.#saved = this.#index.size;
  }
}

/** Brute force over the stored vectors. It needs no graph. */
export function exactNearest(
  { logPath, dimension, firstRow, rows, removed }: ShardState,
  { vector, k, within }: ShardQuery,
): Hit[] {
  const log = new VectorLog(logPath, dimension, 'read');
  const filteredOut = within ? gapsBetween(rangesWithin(within, [firstRow, firstRow + rows]), rows) : [];
  let best: Hit[] = [];
  for (const [start, end] of gapsBetween(mergeRanges([...removed, ...filteredOut]), rows)) {
    for (let row = firstRow + start; row < firstRow + end; row += BATCH) {
      const { vectors } = log.read(row, Math.min(BATCH, firstRow + end - row));
      for (let at = 0; at * dimension < vectors.length; at++)
        best.push({ id: row + at, score: dot(vector, vectors, at * dimension) });
      if (best.length > 2 * k) best = best.sort(bestFirst).slice(0, k);
    }
  }
  log.close();
  return best.sort(bestFirst).slice(0, k);
}
