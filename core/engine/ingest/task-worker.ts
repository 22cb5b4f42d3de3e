import type { TaskWorker } from '../workers/task.ts';
import { Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';

/** Runs `work` on a task worker of its own, which ends when the work does or the signal aborts. */
export async function withTaskWorker<Result>(
  spawn: Spawn,
  signal: AbortSignal,
  work: (worker: Remote<TaskWorker>) => Promise<Result>,
): Promise<Result> {
  const worker = new Remote<TaskWorker>(spawn, 'task');
  const stop = (): void => void worker.close();
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  try {
    return await work(worker);
  } finally {
    signal.removeEventListener('abort', stop);
    await worker.close();
  }
}
