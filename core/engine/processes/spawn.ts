import { fork } from 'node:child_process';
import { withTunedMalloc } from './tuned-malloc.ts';

/** A worker as its parent sees it. Messages are structured clones: typed arrays cross, shared memory does not. */
export interface WorkerProcess {
  postMessage(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  /** Called once, with an exit code or the name of a signal. */
  onExit(listener: (cause: string) => void): void;
  kill(): void;
}

/** Starts the module at `entry`. Electron passes one built on `utilityProcess`; nothing else differs between hosts. */
export type Spawn = (entry: string, name: string) => WorkerProcess;

function environmentOf(name: string): NodeJS.ProcessEnv {
  // No worker uses the network, and Node would read all these certificates as it starts.
  return { ...(name === 'reelseek-ingest' ? withTunedMalloc() : process.env), NODE_EXTRA_CA_CERTS: undefined };
}

export const spawnChildProcess: Spawn = (entry, name) => {
  // Standard output belongs to the command line's results, and a worker has none to give.
  const child = fork(entry, [name], {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 2, 'ipc'],
    env: environmentOf(name),
  });
  const exited = new Promise<string>((resolve) => {
    child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    child.on('error', (error) => child.pid === undefined && resolve(error.message));
  });
  return {
    // A message to a worker that has just died is dropped: its exit reports the failure.
    postMessage: (message) => child.send(message as object, () => {}),
    onMessage: (listener) => child.on('message', listener),
    onExit: (listener) => void exited.then(listener),
    kill: () => child.kill('SIGKILL'),
  };
};
