// Work that threads share: a job is cut into pieces, and each thread takes the next piece until none is left.
import type { Kernel } from './kernel.ts';
import { type Layout, STAGING_ROWS } from './layout.ts';
import { type Batch, insertSegment, measureSteps } from './slipstream.ts';

export type Job = ({ kind: 'encode' | 'insert' } & Batch) | { kind: 'measure'; queryScale: number };

export interface SharedJob {
  job: Job;
  /** Piece i is the rows from `bounds[i]` up to `bounds[i + 1]`. */
  bounds: number[];
  counters: Int32Array;
}

/** One thread's means of working on the graph. */
export interface Hand {
  kernel: Kernel;
  layout: Layout;
  thread: number;
}

/** From `each` on, there is a counter for each piece, which becomes 1 when it is finished. */
export const COUNTERS = { ready: 0, taken: 1, finished: 2, failed: 3, each: 4 };

/** Looks at a counter this often before sleeping: the wait is usually shorter than a thread takes to wake. */
const SPINS = 50_000;

export function waitUntil(counters: Int32Array, counter: number, least: number): void {
  for (let spin = 0, value; (value = Atomics.load(counters, counter)) < least; spin++) {
    if (spin > SPINS) Atomics.wait(counters, counter, value);
  }
}

export function advance(counters: Int32Array, counter: number, by: number): void {
  Atomics.add(counters, counter, by);
  Atomics.notify(counters, counter);
}

/** Where a batch's row waits to be encoded. The staging area is a ring. */
export function stagedAt({ staging, dimension }: Layout, row: number): number {
  return staging + 4 * dimension * (row % STAGING_ROWS);
}

function work({ kernel, layout, thread }: Hand, job: Job, start: number, end: number): void {
  if (job.kind === 'measure') return kernel.measureRange(job.queryScale, start, end);
  if (job.kind === 'insert') return insertSegment(kernel, thread, job, start, end);
  kernel.encodeNodes(stagedAt(layout, start), layout.dimension, job.firstId + start, end - start);
  // The step into a piece's first row has to wait for the piece before.
  measureSteps(kernel, job, start + 1, end);
}

function runPiece(hand: Hand, { job, bounds, counters }: SharedJob, piece: number): void {
  try {
    waitUntil(counters, COUNTERS.ready, piece + 1);
    work(hand, job, bounds[piece]!, bounds[piece + 1]!);
  } catch (error) {
    Atomics.store(counters, COUNTERS.failed, 1);
    throw error;
  } finally {
    advance(counters, COUNTERS.each + piece, 1);
    advance(counters, COUNTERS.finished, 1);
  }
}

export function takePieces(hand: Hand, shared: SharedJob): void {
  const pieces = shared.bounds.length - 1;
  for (let piece; (piece = Atomics.add(shared.counters, COUNTERS.taken, 1)) < pieces;) runPiece(hand, shared, piece);
}

/** For the thread that makes pieces ready, and so must not take one that is not. Returns when `awaited` is finished. */
export function helpUntilFinished(hand: Hand, shared: SharedJob, awaited: number): void {
  const { counters } = shared;
  while (Atomics.load(counters, COUNTERS.each + awaited) === 0) {
    const next = Atomics.load(counters, COUNTERS.taken);
    if (next >= Atomics.load(counters, COUNTERS.ready)) return waitUntil(counters, COUNTERS.each + awaited, 1);
    if (Atomics.compareExchange(counters, COUNTERS.taken, next, next + 1) === next) runPiece(hand, shared, next);
  }
}
