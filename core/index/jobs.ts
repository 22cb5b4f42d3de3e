// Work that threads share: a job is cut into pieces, and each thread takes the next piece until none is left.
import type { Kernel } from './kernel.ts';
import { type Batch, insertSegment, measureSteps } from './slipstream.ts';

export type Job =
  { kind: 'encode'; source: number; dimension: number; firstId: number } | ({ kind: 'steps' | 'insert' } & Batch);

export interface SharedJob {
  job: Job;
  /** Piece i is the rows from `bounds[i]` up to `bounds[i + 1]`. */
  bounds: number[];
  counters: Int32Array;
}

export const COUNTERS = { ready: 0, taken: 1, finished: 2, failed: 3 };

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

function runPiece(kernel: Kernel, thread: number, job: Job, start: number, end: number): void {
  if (job.kind === 'encode') {
    kernel.encodeNodes(job.source + 4 * job.dimension * start, job.dimension, job.firstId + start, end - start);
  } else if (job.kind === 'steps') measureSteps(kernel, job, start, end);
  else insertSegment(kernel, thread, job, start, end);
}

export function takePieces(kernel: Kernel, thread: number, { job, bounds, counters }: SharedJob): void {
  const pieces = bounds.length - 1;
  for (let piece; (piece = Atomics.add(counters, COUNTERS.taken, 1)) < pieces;) {
    try {
      waitUntil(counters, COUNTERS.ready, piece + 1);
      runPiece(kernel, thread, job, bounds[piece]!, bounds[piece + 1]!);
    } catch (error) {
      Atomics.store(counters, COUNTERS.failed, 1);
      throw error;
    } finally {
      advance(counters, COUNTERS.finished, 1);
    }
  }
}
