// Work that threads share: a job is cut into pieces, and each thread takes the next piece until none is left.
import type { Kernel } from './kernel.ts';
import { type Batch, insertSegment, measureSteps } from './slipstream.ts';

export type Job =
  | { kind: 'encode'; source: number; dimension: number; firstId: number }
  | ({ kind: 'steps' | 'insert' } & Batch);

export interface SharedJob {
  job: Job;
  /** Piece i is the rows from `bounds[i]` up to `bounds[i + 1]`. */
  bounds: number[];
  counters: Int32Array;
}

export const COUNTERS = { taken: 0, finished: 1, failed: 2 };

function runPiece(kernel: Kernel, thread: number, job: Job, start: number, end: number): void {
  if (job.kind === 'encode') {
    kernel.encodeNodes(job.source + 4 * job.dimension * start, job.dimension, job.firstId + start, end - start);
  } else if (job.kind === 'steps') measureSteps(kernel, job, start, end);
  else insertSegment(kernel, thread, job, start, end);
}

export function takePieces(kernel: Kernel, thread: number, { job, bounds, counters }: SharedJob): void {
  const pieces = bounds.length - 1;
  for (let piece; (piece = Atomics.add(counters, COUNTERS.taken, 1)) < pieces; ) {
    try {
      runPiece(kernel, thread, job, bounds[piece]!, bounds[piece + 1]!);
    } catch (error) {
      Atomics.store(counters, COUNTERS.failed, 1);
      throw error;
    } finally {
      Atomics.add(counters, COUNTERS.finished, 1);
      Atomics.notify(counters, COUNTERS.finished);
    }
  }
}
