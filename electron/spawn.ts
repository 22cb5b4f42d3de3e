import { utilityProcess } from 'electron';
import type { Spawn } from '../core/engine/processes/spawn.ts';

export const spawnUtilityProcess: Spawn = (entry, name) => {
  const child = utilityProcess.fork(entry, [name], { serviceName: name, stdio: ['ignore', 'ignore', 'inherit'] });
  return {
    postMessage: (message) => child.postMessage(message),
    onMessage: (listener) => child.on('message', listener),
    onExit: (listener) => child.once('exit', (code) => listener(`exit code ${code}`)),
    kill() {
      // A process that has not started yet cannot be killed.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
