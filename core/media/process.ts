// The only door to FFmpeg. Arguments are passed as a list, so no shell ever sees a file name.
import { type ChildProcess, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { codeOf, ReelseekError } from '../base/errors.ts';
import { logFailure } from '../base/log.ts';

export interface Running {
  /** Null unless it was started with an input. */
  stdin: Writable | null;
  stdout: Readable;
  /** What the program writes to `pipe:3` and `pipe:4`. It is dropped unless listened to at once. */
  sideOutputs: [Readable, Readable];
  /** Settles when all output has been read, and never rejects. */
  ended: Promise<Ending>;
  stop(): void;
}

export interface Ending {
  ok: boolean;
  /** The first and last complaints that the program logged, or why it could not start. */
  errors: string[];
  /** Set if the program could not be started, which is no fault of its input. */
  notStarted?: ReelseekError;
}

const MOST_ERRORS = 20;
const COMPLAINT = /^(?:\[[^\]]+ @ [^\]]+\] )*\[(?:error|fatal|panic)\] (.*)/;

const ENVIRONMENT = {
  AV_LOG_FORCE_NOCOLOR: '1',
  FFREPORT: undefined,
  // A static Linux build crashes when it loads the system's character-set modules, as it does to read the programme
  // names in a transport stream. With this set, the C library passes over its index of them.
  GCONV_PATH: '/nonexistent',
};

const children = new Set<ChildProcess>();

/** Tells a worker's parent which processes to end if the worker is killed. */
export const childWatch = new EventEmitter<{ change: [pids: number[]] }>();

function announce(): void {
  childWatch.emit(
    'change',
    [...children].flatMap(({ pid }) => pid ?? []),
  );
}

process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

function couldNotStart(program: string, cause: Error): ReelseekError {
  const message = `Could not start "${program}" (${codeOf(cause)}). Put FFmpeg back and try again, or restart Reelseek to look for another.`;
  return new ReelseekError('ffmpeg-missing', message);
}

/** `input` is all that the program reads from `pipe:0`, or `open` for a caller who writes to it later. */
export function start(
  program: string,
  args: readonly string[],
  onLine?: (line: string) => void,
  input?: Uint8Array | 'open',
): Running {
  const env = { ...process.env, ...ENVIRONMENT };
  const child = spawn(program, args, {
    stdio: [input ? 'pipe' : 'ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
    windowsHide: true,
    env,
  });
  const sideOutputs = child.stdio.slice(3) as [Readable, Readable];
  const errors: string[] = [];
  children.add(child);
  announce();
  child.stdin?.on('error', () => {});
  if (input !== 'open') child.stdin?.end(input);
  for (const output of sideOutputs) output.on('error', () => {}).resume();
  createInterface({ input: child.stderr! }).on('line', (line) => {
    const complaint = COMPLAINT.exec(line)?.[1];
    if (complaint) errors.push(complaint.trim());
    if (errors.length > MOST_ERRORS) errors.splice(MOST_ERRORS / 2, 1);
    onLine?.(line);
  });
  const ended = new Promise<Ending>((resolve) => {
    child.on('error', (error) => {
      const notStarted = child.pid === undefined ? couldNotStart(program, error) : undefined;
      resolve({ ok: false, errors: [error.message], notStarted });
    });
    child.on('close', (code, signal) =>
      resolve({ ok: code === 0, errors: signal ? [...errors, `ended by ${signal}`] : errors }),
    );
  })
    .then((ending) => {
      if (!ending.ok && !child.killed) logFailure('ffmpeg', ending.errors.at(-1) ?? 'It failed without a word.');
      return ending;
    })
    .finally(() => {
      children.delete(child);
      announce();
    });
  return {
    stdin: child.stdin,
    stdout: child.stdout!,
    sideOutputs,
    ended,
    stop() {
      child.kill('SIGKILL');
      for (const stream of child.stdio) stream?.destroy();
    },
  };
}

export function stalled(seconds: number): ReelseekError {
  return new ReelseekError('stalled', `FFmpeg gave no sign of life for ${Math.round(seconds)} seconds and was stopped`);
}

/** Fails with the code `stalled` if `work` takes longer. */
export function unlessStalled<Result>(work: Promise<Result>, seconds: number): Promise<Result> {
  return new Promise((resolve, reject) => {
    // A model may have held this thread all that time, so an answer that is waiting gets its turn first.
    const watchdog = setTimeout(() => setImmediate(() => reject(stalled(seconds))), 1000 * seconds);
    void work.then(resolve, reject).finally(() => clearTimeout(watchdog));
  });
}

/** For `onLine`, with `-progress pipe:2`: tells the seconds of output written so far. */
export function progressReader(onSeconds: (seconds: number) => void): (line: string) => void {
  return (line) => {
    const microseconds = /^out_time_ms=(\d+)$/.exec(line)?.[1];
    if (microseconds) onSeconds(Number(microseconds) / 1e6);
  };
}

export interface RunOptions {
  /** How long the program may be silent. */
  stallSeconds: number;
  input?: Uint8Array;
  onLine?: (line: string) => void;
}

/** Runs a program to its end and collects its output. */
export async function run(
  program: string,
  args: readonly string[],
  options: RunOptions,
): Promise<Ending & { output: Buffer }> {
  const { stallSeconds, input, onLine } = options;
  let silent = false;
  const watchdog = setTimeout(() => {
    silent = true;
    running.stop();
  }, stallSeconds * 1000);
  const heard = (line: string): void => {
    watchdog.refresh();
    onLine?.(line);
  };
  const running = start(program, args, heard, input);
  const chunks: Buffer[] = [];
  running.stdout.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    watchdog.refresh();
  });
  const ending = await running.ended;
  clearTimeout(watchdog);
  if (ending.notStarted) throw ending.notStarted;
  if (silent) throw stalled(stallSeconds);
  return { ...ending, output: Buffer.concat(chunks) };
}
