// Results go to standard output, and everything else to standard error.
import { constants } from 'node:os';
import { createInterface } from 'node:readline/promises';

let liveLine = false;

/** A file's name must not move the cursor or pose as another line. */
function printable(text: string): string {
  return text.replaceAll(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function clearLiveLine(): void {
  if (liveLine) process.stderr.write('\r\x1b[K');
  liveLine = false;
}

/** A line that the next one replaces. */
export function showLiveLine(text: string): void {
  process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  liveLine = true;
}

export function notice(text: string): void {
  clearLiveLine();
  process.stderr.write(`${printable(text)}\n`);
}

export function print(lines: readonly string[]): void {
  clearLiveLine();
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  clearLiveLine();
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Lines up every column but the last. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(column < row.length - 1 ? widths[column]! : 0))
      .join('  ')
      .trimEnd(),
  );
}

/** As shells report a process that a signal has ended. */
export const exitStatusOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

export function isInteractive(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

/** Enter alone means yes. Ctrl-D means no. */
export async function confirm(question: string): Promise<boolean> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  reader.on('SIGINT', () => process.exit(exitStatusOf('SIGINT')));
  const closed = new Promise<string>((resolve) => reader.once('close', () => resolve('no')));
  try {
    return /^(y|yes|)$/i.test(
      (await Promise.race([reader.question(`${question} [Y/n] `).catch(() => 'no'), closed])).trim(),
    );
  } finally {
    reader.close();
  }
}
