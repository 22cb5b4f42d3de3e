// Measures how long the event loop goes without a turn.
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

export interface Hold {
  wallMs: number;
  /** The most that the thread computed without a turn, which other programs affect far less. Waits for the disk are left out. */
  cpuMs: number;
}

const SCHEDULER_FIGURES = '/proc/thread-self/schedstat';
const TICK_MS = 1;

/** Only Linux tells a thread's CPU time. Elsewhere it is NaN. */
function readClocks(): Hold {
  const nanoseconds = existsSync(SCHEDULER_FIGURES) ? Number.parseInt(readFileSync(SCHEDULER_FIGURES, 'utf8')) : NaN;
  return { wallMs: performance.now(), cpuMs: nanoseconds / 1e6 };
}

export function longerOf(a: Hold, b: Hold): Hold {
  return { wallMs: Math.max(a.wallMs, b.wallMs), cpuMs: Math.max(a.cpuMs, b.cpuMs) };
}

export async function longestHold(work: () => Promise<unknown>): Promise<Hold> {
  let longest = { wallMs: 0, cpuMs: 0 };
  let last = readClocks();
  const ticker = setInterval(() => {
    const now = readClocks();
    longest = longerOf(longest, { wallMs: now.wallMs - last.wallMs, cpuMs: now.cpuMs - last.cpuMs });
    last = now;
  }, TICK_MS);
  try {
    await work();
    // The work's last stretch ends only with the next tick.
    await setTimeout(2 * TICK_MS);
    return longest;
  } finally {
    clearInterval(ticker);
  }
}
