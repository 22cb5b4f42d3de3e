import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { builtPath, outsideArchive } from '../base/package-paths.ts';
import { advance, COUNTERS, type Job, takePieces, waitUntil } from './jobs.ts';
import { type Kernel, kernelFor, type SharedGraph } from './kernel.ts';

/** The threads that work on one graph. The caller's own is thread 0. */
export class Crew {
  readonly kernel: Kernel;
  readonly #helpers: Worker[];

  private constructor(kernel: Kernel, helpers: Worker[]) {
    this.kernel = kernel;
    this.#helpers = helpers;
  }

  static async start(graph: SharedGraph, threads: number): Promise<Crew> {
    const entry = outsideArchive(builtPath('kernels', 'helper-thread.mjs'));
    const helpers = Array.from(
      { length: threads - 1 },
      (_, index) => new Worker(entry, { workerData: { graph, thread: index + 1 }, execArgv: [] }),
    );
    await Promise.all(helpers.map((helper) => once(helper, 'message')));
    for (const helper of helpers) helper.unref();
    return new Crew(kernelFor(graph, 0), helpers);
  }

  get threads(): number {
    return this.#helpers.length + 1;
  }

  /**
   * Returns when every piece is done. `starts` has the first row of each. The caller's thread runs `prepare` on the
   * pieces in turn, while the helpers begin on those that are ready.
   */
  run(job: Job, starts: readonly number[], rows: number, prepare?: (start: number, end: number) => void): void {
    const counters = new Int32Array(new SharedArrayBuffer(16));
    const shared = { job, bounds: [...starts, rows], counters };
    for (const helper of this.#helpers.slice(0, starts.length - 1)) helper.postMessage(shared);
    starts.forEach((start, piece) => {
      prepare?.(start, shared.bounds[piece + 1]!);
      advance(counters, COUNTERS.ready, 1);
    });
    takePieces(this.kernel, 0, shared);
    waitUntil(counters, COUNTERS.finished, starts.length);
    if (Atomics.load(counters, COUNTERS.failed)) throw new Error('An index thread failed, so the graph is incomplete.');
  }

  async close(): Promise<void> {
    await Promise.all(this.#helpers.splice(0).map((helper) => helper.terminate()));
  }
}
