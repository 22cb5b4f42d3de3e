import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { builtPath, outsideArchive } from '../base/package-paths.ts';
import { advance, COUNTERS, type Hand, helpUntilFinished, type Job, takePieces, waitUntil } from './jobs.ts';
import { type Kernel, kernelFor, type SharedGraph } from './kernel.ts';

/** What the caller's thread does before it takes pieces, while the helpers have begun on them. */
interface OwnWork {
  /** Makes the pieces ready in turn, each in the place of the one `room` before it. */
  feed?: { prepare(start: number, end: number): void; room: number };
  /** Work that can wait. It is stepped through for as long as the helpers have pieces to take. */
  chore?: Iterator<void>;
}

/** The threads that work on one graph. The caller's own is thread 0. */
export class Crew {
  readonly kernel: Kernel;
  readonly #hand: Hand;
  readonly #helpers: Worker[];

  private constructor(graph: SharedGraph, helpers: Worker[]) {
    this.kernel = kernelFor(graph, 0);
    this.#hand = { kernel: this.kernel, layout: graph.layout, thread: 0 };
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
    return new Crew(graph, helpers);
  }

  get threads(): number {
    return this.#helpers.length + 1;
  }

  /** Returns when every piece is done. `starts` has the first row of each. */
  run(job: Job, starts: readonly number[], rows: number, { feed, chore }: OwnWork = {}): void {
    const counters = new Int32Array(new SharedArrayBuffer(4 * (COUNTERS.each + starts.length)));
    const shared = { job, bounds: [...starts, rows], counters };
    if (!feed) counters[COUNTERS.ready] = starts.length;
    for (const helper of this.#helpers.slice(0, starts.length - 1)) helper.postMessage(shared);
    for (let piece = 0; feed && piece < starts.length; piece++) {
      if (piece >= feed.room) helpUntilFinished(this.#hand, shared, piece - feed.room);
      feed.prepare(starts[piece]!, shared.bounds[piece + 1]!);
      advance(counters, COUNTERS.ready, 1);
    }
    const areHelpersBusy = (): boolean => this.threads > 1 && Atomics.load(counters, COUNTERS.taken) < starts.length;
    while (chore && areHelpersBusy()) if (chore.next().done) break;
    takePieces(this.#hand, shared);
    waitUntil(counters, COUNTERS.finished, starts.length);
    if (Atomics.load(counters, COUNTERS.failed)) throw new Error('An index thread failed, so the graph is incomplete.');
  }

  async close(): Promise<void> {
    await Promise.all(this.#helpers.splice(0).map((helper) => helper.terminate()));
  }
}

/** The first row of each piece, where `rows` from `first` on are cut into pieces of one length. */
export function evenPieces(rows: number, length: number, first = 0): number[] {
  return Array.from({ length: Math.ceil(rows / length) }, (_, piece) => first + piece * length);
}
