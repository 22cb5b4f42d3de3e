import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { builtPath, outsideArchive } from '../base/package-paths.ts';
import { COUNTERS, type Job, takePieces } from './jobs.ts';
import { type Kernel, kernelFor, type SharedGraph } from './kernel.ts';

/** Looks at the counter this often before sleeping: the last piece usually ends sooner than a thread wakes. */
const SPINS = 20_000;

/** The threads that work on one graph. The caller's own is thread 0. */
export class Crew {
  readonly kernel: Kernel;
  readonly #helpers: Worker[];

  private constructor(kernel: Kernel, helpers: Worker[]) {
    this.kernel = kernel;
    this.#helpers = helpers;
  }

  static async start(graph: SharedGraph, threads: number): Promise<Crew> {
    const entry = outsideArchive(builtPath('core', 'index', 'helper-thread.js'));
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

  /** Returns when every piece is done. `starts` has the first row of each. */
  run(job: Job, starts: readonly number[], rows: number): void {
    const counters = new Int32Array(new SharedArrayBuffer(12));
    const shared = { job, bounds: [...starts, rows], counters };
    for (const helper of this.#helpers.slice(0, starts.length - 1)) helper.postMessage(shared);
    takePieces(this.kernel, 0, shared);
    for (let spin = 0, done; (done = Atomics.load(counters, COUNTERS.finished)) < starts.length; spin++) {
      if (spin > SPINS) Atomics.wait(counters, COUNTERS.finished, done);
    }
    if (Atomics.load(counters, COUNTERS.failed)) throw new Error('An index thread failed, so the graph is incomplete.');
  }

  async close(): Promise<void> {
    await Promise.all(this.#helpers.splice(0).map((helper) => helper.terminate()));
  }
}
