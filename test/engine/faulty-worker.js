// Loaded ahead of a real worker, to make it fail from the inside on files whose names ask for that.
import fs from 'node:fs';
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';

const [worker, faults] = [process.argv[2].split('|')[0], JSON.parse(process.argv[2].split('|')[1])];

const FAULTS = {
  type: () => null.secret,
  range: () => Array.from({ length: 2 ** 32 }),
  string: () => {
    // oxlint-disable-next-line typescript/only-throw-error
    throw 'a secret string';
  },
  drive: () => {
    throw Object.assign(new Error('EIO: i/o error, read'), { code: 'EIO', syscall: 'read' });
  },
  full: () => {
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'mkdtemp', path: '/temporary/folder' });
  },
  model: () => fs.readFileSync('/no/such/tokens.json'),
};

function failOn(argument) {
  const [, fault] = Object.entries(faults).find(([name]) => String(argument).includes(name)) ?? [];
  FAULTS[fault]?.();
}

const [{ spawn }, { openSync }] = [childProcess, fs];
childProcess.spawn = (program, args, options) => {
  failOn(args);
  return spawn(program, args, options);
};
fs.openSync = (path, ...rest) => {
  failOn(path);
  return openSync(path, ...rest);
};
const { open } = fs.promises;
fs.promises.open = (path, ...rest) => {
  failOn(path);
  return open(path, ...rest);
};
syncBuiltinESMExports();
await import(pathToFileURL(worker).href);
