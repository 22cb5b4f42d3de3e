// Recall for frame and text queries against float32 brute force, and what text queries cost.
import { type Hit, rerank, shortlistSize } from '../core/index/index.ts';
import { ours } from './ours.ts';
import { EF_SEARCH, insertBatches } from './protocol.ts';
import { FlatScan, keepBest } from './streams/flat-scan.ts';
import { rowOf, rowsBetween, spreadRows, type Vectors } from './streams/stream.ts';
import { K, Truth } from './streams/truth.ts';

export interface Recall {
  frameRecall: number;
  textRecallGraph: number;
  /** The graph's distances and the second ranking's, over the number of frames. */
  textScanShare: number;
  textRecallAuto: number;
  /** HNSW's own search at efSearch 128, for comparison. */
  textRecallBeam: number;
  autoOverFlatScan: number;
  milliseconds: { graph: number; auto: number; flatScan: number };
  unreachable: number;
  unreachableByStoredLinks: number;
  /** After every other run of 250 frames has been removed. */
  frameRecallAfterRemoval: number;
  frames: number;
}

const FRAME_QUERIES = 500;
const TIMED_QUERIES = 100;
const REMOVED_RUN = 250;

/** Takes turns, query by query, so that both sides meet the same state of the machine and neither keeps the cache. */
function timeInTurn(queries: Vectors, sides: ((query: Float32Array) => unknown)[]): number[] {
  const totals = sides.map(() => 0);
  for (let row = 0; row < queries.count; row++) {
    sides.forEach((side, at) => {
      const began = performance.now();
      side(rowOf(queries, row));
      totals[at]! += (performance.now() - began) / queries.count;
    });
  }
  return totals;
}

export async function measureRecall(frames: Vectors, text: Vectors, threads: number): Promise<Recall> {
  if (text.dimension !== frames.dimension)
    throw new Error(`The queries have ${text.dimension} dimensions, and the stream ${frames.dimension}.`);
  const open = await ours()({ dimension: frames.dimension, capacity: frames.count, threads });
  await insertBatches(open, frames, 0, frames.count);
  const { index } = open;
  const vectorOf = (id: number): Float32Array => rowOf(frames, id);
  // As the product searches: a shortlist from the codes, ranked again by the vectors.
  const by =
    (method: 'search' | 'explore' | 'scan') =>
    (query: Float32Array): Hit[] =>
      rerank(query, index[method](query, { k: shortlistSize(K), ef: EF_SEARCH }), vectorOf, K);
  const recallOf = (truth: Truth, answer: (query: Float32Array) => Hit[]): number =>
    truth.recall(
      Array.from({ length: truth.queries.count }, (_, row) => answer(rowOf(truth.queries, row)).map(({ id }) => id)),
      vectorOf,
    );

  const textTruth = new Truth(text).add(frames);
  const textRecallGraph = recallOf(textTruth, by('explore'));
  const textScanShare = (index.searchDistances / text.count + shortlistSize(K)) / frames.count;
  const frameQueries = spreadRows(frames, FRAME_QUERIES);
  const flat = new FlatScan(frames.dimension, frames.count);
  flat.load(frames);
  const flatSearch = (query: Float32Array): void => keepBest(new Float32Array(K).fill(-Infinity), flat.scores(query));
  const [graph = 0, auto = 0, flatScan = 0] = timeInTurn(spreadRows(text, TIMED_QUERIES), [
    by('explore'),
    by('scan'),
    flatSearch,
  ]);
  const { unreachable, unreachableByStoredLinks } = index.audit();
  const whole = {
    frameRecall: recallOf(new Truth(frameQueries).add(frames), by('search')),
    textRecallGraph,
    textScanShare,
    textRecallAuto: recallOf(textTruth, by('scan')),
    textRecallBeam: recallOf(textTruth, by('search')),
    autoOverFlatScan: flatScan / auto,
    milliseconds: { graph, auto, flatScan },
    unreachable,
    unreachableByStoredLinks,
    frames: frames.count,
  };

  const left = new Truth(frameQueries);
  for (let start = 0; start < frames.count; start += 2 * REMOVED_RUN) {
    left.add(rowsBetween(frames, start, start + REMOVED_RUN));
    index.remove([[start + REMOVED_RUN, start + 2 * REMOVED_RUN]]);
  }
  const frameRecallAfterRemoval = recallOf(left, by('search'));
  await open.close();
  return { ...whole, frameRecallAfterRemoval };
}
