// The entry point of a thread that helps with insertions and scans.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type SharedJob, takePieces } from './jobs.ts';
import { kernelFor, type SharedGraph } from './kernel.ts';

const LINGER_MS = 1;

const port = parentPort!;
const { graph, thread } = workerData as { graph: SharedGraph; thread: number };
const hand = { kernel: kernelFor(graph, thread), layout: graph.layout, thread };

/** A batch is several jobs in quick succession, and waking for each would take a tenth of its time. */
function nextJobSoon(): SharedJob | undefined {
  for (const until = performance.now() + LINGER_MS; performance.now() < until;) {
    const received = receiveMessageOnPort(port);
    if (received) return received.message as SharedJob;
  }
  return undefined;
}

port.on('message', (first: SharedJob) => {
  for (let job: SharedJob | undefined = first; job; job = nextJobSoon()) takePieces(hand, job);
});
port.postMessage('ready');
