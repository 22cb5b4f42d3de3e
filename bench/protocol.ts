// The paper's protocol: a base graph that is not timed, then batches of 5,000, with queries as the stream goes.
import type { Opener, OpenIndex } from './contender.ts';
import { rowOf, rowsBetween, spreadRows, type Vectors } from './streams/stream.ts';
import { K, Truth } from './streams/truth.ts';

export const BATCH = 5000;
export const EF_SEARCH = 128;
const BASE_SHARE = 1 / 8;
const CHECKPOINTS = 4;
const QUERIES = 200;

export interface Workload {
  name: string;
  frames: Vectors;
  base: number;
  /** After `end` frames, queries drawn evenly from those frames, with their true neighbours. */
  checkpoints: { end: number; truth: Truth }[];
}

export interface Run {
  insertsPerSecond: number;
  recall: number;
  insertSeconds: number;
  querySeconds: number;
  microsecondsPerQuery: number;
}

export function workloadOf(name: string, frames: Vectors): Workload {
  const wholeBatches = (count: number): number =>
    count > BATCH ? Math.round(count / BATCH) * BATCH : Math.ceil(count);
  const base = wholeBatches(frames.count * BASE_SHARE);
  const checkpoints = Array.from({ length: CHECKPOINTS }, (_, index) => {
    const planned = base + wholeBatches(((index + 1) * (frames.count - base)) / CHECKPOINTS);
    const end = index === CHECKPOINTS - 1 ? frames.count : Math.min(frames.count, planned);
    const soFar = rowsBetween(frames, 0, end);
    return { end, truth: new Truth(spreadRows(soFar, QUERIES)).add(soFar) };
  });
  return { name, frames, base, checkpoints };
}

export async function insertBatches(index: OpenIndex, frames: Vectors, start: number, end: number): Promise<number> {
  let seconds = 0;
  for (let row = start; row < end; row += BATCH) {
    seconds += (await index.insert(rowsBetween(frames, row, Math.min(end, row + BATCH)))).seconds;
  }
  return seconds;
}

export interface RunOptions<Index, Extra> {
  threads: number;
  ef?: number;
  /** Gives up, with a recall of 0, once the insertions have taken this long. */
  patienceSeconds?: number;
  /** Looks at the finished index. */
  inspect?: (index: Index) => Extra | Promise<Extra>;
}

export async function runProtocol<Index extends OpenIndex, Extra extends object = object>(
  open: Opener<Index>,
  { frames, base, checkpoints }: Workload,
  { threads, ef = EF_SEARCH, patienceSeconds = Infinity, inspect }: RunOptions<Index, Extra>,
): Promise<Run & Extra> {
  const index = await open({ dimension: frames.dimension, capacity: frames.count, threads });
  try {
    await insertBatches(index, frames, 0, base);
    let [done, insertSeconds, querySeconds, queries, recall] = [base, 0, 0, 0, 0];
    for (const { end, truth } of checkpoints) {
      if (insertSeconds > patienceSeconds) break;
      insertSeconds += await insertBatches(index, frames, done, end);
      done = end;
      const { answers, seconds } = await index.search(truth.queries, { k: K, ef });
      recall += truth.recall(answers, (id) => rowOf(frames, id)) / checkpoints.length;
      querySeconds += seconds;
      queries += truth.queries.count;
    }
    return {
      insertsPerSecond: (done - base) / insertSeconds,
      recall: done === frames.count ? recall : 0,
      insertSeconds,
      querySeconds,
      microsecondsPerQuery: (1e6 * querySeconds) / queries,
      ...((await inspect?.(index)) as Extra),
    };
  } finally {
    await index.close();
  }
}
