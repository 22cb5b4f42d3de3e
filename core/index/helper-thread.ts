// The entry point of a thread that helps with insertions.
import { parentPort, workerData } from 'node:worker_threads';
import { type SharedJob, takePieces } from './jobs.ts';
import { kernelFor, type SharedGraph } from './kernel.ts';

const { graph, thread } = workerData as { graph: SharedGraph; thread: number };
const kernel = kernelFor(graph, thread);

parentPort?.on('message', (job: SharedJob) => takePieces(kernel, thread, job));
parentPort?.postMessage('ready');
