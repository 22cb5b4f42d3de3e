// The log of failures, which every process appends to. It stays on this computer, and holds no search words.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dataHome } from './data-home.ts';
import { codeOf, messageOf, originOf } from './errors.ts';

export interface LogEntry {
  time: string;
  /** Where it happened: `engine`, `ffmpeg`, a worker's name. */
  source: string;
  code: string | null;
  message: string;
  /** The first calls on the stack, for a failure that was not foreseen. */
  at: string[];
}

const FILES = ['reelseek.log', 'reelseek.1.log', 'reelseek.2.log'];
const FILE_BYTES = 500_000;
const MESSAGE_CHARACTERS = 2000;

export const logFolder = (): string => join(dataHome(), 'logs');

function rotate(paths: readonly string[]): void {
  if ((statSync(paths[0]!, { throwIfNoEntry: false })?.size ?? 0) < FILE_BYTES) return;
  for (let at = paths.length - 1; at > 0; at--) if (existsSync(paths[at - 1]!)) renameSync(paths[at - 1]!, paths[at]!);
}

/** With `withheld`, the message is left out, for work whose failures may quote what was searched for. */
export function logFailure(source: string, error: unknown, { withheld = false } = {}): void {
  const entry: LogEntry = {
    time: new Date().toISOString(),
    source,
    code: codeOf(error) ?? null,
    message: withheld ? '' : messageOf(error).slice(0, MESSAGE_CHARACTERS),
    at: originOf(error).calls,
  };
  try {
    const paths = FILES.map((name) => join(logFolder(), name));
    mkdirSync(logFolder(), { recursive: true });
    rotate(paths);
    appendFileSync(paths[0]!, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
  } catch {
    // A full disk is often the very failure, and must not become a second one.
  }
}

/** For the `catch` of work that nobody waits for. */
export function logAs(source: string): (error: unknown) => void {
  return (error) => logFailure(source, error);
}

function entriesIn(path: string): LogEntry[] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.flatMap((line) => {
    try {
      return JSON.parse(line) as LogEntry;
    } catch {
      return [];
    }
  });
}

/** The oldest first. */
export function recentFailures(most: number): LogEntry[] {
  return FILES.toReversed()
    .flatMap((name) => entriesIn(join(logFolder(), name)))
    .slice(-most);
}
