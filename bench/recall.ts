// Recall for frame and text queries against float32 brute force, and what text queries cost.
import type { Hit, StreamIndex } from '../core/index/index.ts';
import { ours, oursAsInTheApp } from './ours.ts';
import { EF_SEARCH, insertBatches } from './protocol.ts';
import { FlatScan, keepBest } from './streams/flat-scan.ts';
import { rowOf, rowsBetween, spreadRows, type Vectors } from './streams/stream.ts';
import { K, Truth } from './streams/truth.ts';

interface Effort {
  recall: number;
  distances: number;
}

export interface IndexRecall {
  frameRecall: number;
  textRecallGraph: number;
  /** The graph's distances, over the number of frames. */
  textScanShare: number;
  textRecallAuto: number;
  /** A fixed `ef` beside the `recall` option. */
  effort: Record<string, { frames: Effort; text: Effort }>;
  unreachable: number;
  unreachableByStoredLinks: number;
}

export interface Recall extends IndexRecall {
  /** HNSW's own search at efSearch 128, for comparison. */
  textRecallBeam: number;
  autoOverFlatScan: number;
  autoOverByteScan: number;
  milliseconds: { graph: number; auto: number; byteScan: number; flatScan: number };
  bytesPerFrame: { app: number; eightBits: number };
  /** After every other run of 250 frames has been removed. */
  frameRecallAfterRemoval: number;
  frames: number;
}

/** The frames, and the true answers to both kinds of query. */
export interface Questions {
  frames: Vectors;
  frameTruth: Truth;
  textTruth: Truth;
}

type Answer = (query: Float32Array) => Hit[];

const FRAME_QUERIES = 500;
const TIMED_QUERIES = 100;
const REMOVED_RUN = 250;
const EFFORTS = [{ ef: 32 }, { ef: 128 }, { ef: 512 }, { recall: 0.9 }, { recall: 0.97 }, { recall: 0.99 }];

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

export function questionsOf(frames: Vectors, text: Vectors): Questions {
  if (text.dimension !== frames.dimension)
    throw new Error(`The queries have ${text.dimension} dimensions, and the stream ${frames.dimension}.`);
  const frameTruth = new Truth(spreadRows(frames, FRAME_QUERIES)).add(frames);
  return { frames, frameTruth, textTruth: new Truth(text).add(frames) };
}

/** As the product searches: a shortlist from the codes, ranked again by the vectors. */
function answerBy(
  index: StreamIndex,
  frames: Vectors,
  method: 'search' | 'explore' | 'scan',
  effort: object = { ef: EF_SEARCH },
): Answer {
  return (query) => index[method](query, { k: K, vectorOf: (id) => rowOf(frames, id), ...effort });
}

function recallOf(truth: Truth, frames: Vectors, answer: Answer): number {
  return truth.recall(
    Array.from({ length: truth.queries.count }, (_, row) => answer(rowOf(truth.queries, row)).map(({ id }) => id)),
    (id) => rowOf(frames, id),
  );
}

/** Of an index that holds the frames. */
export function recallOfIndex(index: StreamIndex, questions: Questions, efforts = EFFORTS): IndexRecall {
  const { frames, frameTruth, textTruth } = questions;
  const effortOf = (truth: Truth, method: 'search' | 'explore' | 'scan', effort?: object): Effort => {
    const before = index.searchDistances;
    const recall = recallOf(truth, frames, answerBy(index, frames, method, effort));
    return { recall, distances: (index.searchDistances - before) / truth.queries.count };
  };
  const explored = effortOf(textTruth, 'explore');
  const { unreachable, unreachableByStoredLinks } = index.audit();
  return {
    frameRecall: effortOf(frameTruth, 'search').recall,
    textRecallGraph: explored.recall,
    textScanShare: explored.distances / frames.count,
    textRecallAuto: effortOf(textTruth, 'scan').recall,
    effort: Object.fromEntries(
      efforts.map((effort) => [
        Object.entries(effort).flat().join(' '),
        { frames: effortOf(frameTruth, 'search', effort), text: effortOf(textTruth, 'search', effort) },
      ]),
    ),
    unreachable,
    unreachableByStoredLinks,
  };
}

export async function measureRecall(frames: Vectors, text: Vectors, threads: number): Promise<Recall> {
  const questions = questionsOf(frames, text);
  const shape = { dimension: frames.dimension, capacity: frames.count, threads };
  const open = await oursAsInTheApp()(shape);
  const eightBits = await ours()(shape);
  for (const each of [open, eightBits]) await insertBatches(each, frames, 0, frames.count);
  const { index } = open;
  const search = answerBy(index, frames, 'search');
  const recall = recallOfIndex(index, questions);

  const flat = new FlatScan(frames.dimension, frames.count);
  flat.load(frames);
  const flatSearch = (query: Float32Array): void => keepBest(new Float32Array(K).fill(-Infinity), flat.scores(query));
  const [graph = 0, auto = 0, byteScan = 0, flatScan = 0] = timeInTurn(spreadRows(text, TIMED_QUERIES), [
    answerBy(index, frames, 'explore'),
    answerBy(index, frames, 'scan'),
    answerBy(eightBits.index, frames, 'scan', {}),
    flatSearch,
  ]);
  const whole = {
    ...recall,
    textRecallBeam: recallOf(questions.textTruth, frames, search),
    autoOverFlatScan: flatScan / auto,
    autoOverByteScan: byteScan / auto,
    milliseconds: { graph, auto, byteScan, flatScan },
    bytesPerFrame: { app: index.bytes / index.size, eightBits: eightBits.index.bytes / index.size },
    frames: frames.count,
  };

  const left = new Truth(questions.frameTruth.queries);
  for (let start = 0; start < frames.count; start += 2 * REMOVED_RUN) {
    left.add(rowsBetween(frames, start, start + REMOVED_RUN));
    index.remove([[start + REMOVED_RUN, start + 2 * REMOVED_RUN]]);
  }
  const frameRecallAfterRemoval = recallOf(left, frames, search);
  await Promise.all([open.close(), eightBits.close()]);
  return { ...whole, frameRecallAfterRemoval };
}
