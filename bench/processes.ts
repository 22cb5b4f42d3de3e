// What Linux's /proc says about other processes. Elsewhere there are none to see.
import { readFileSync } from 'node:fs';

function read(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export const commandOf = (pid: number): string => read(pid, 'cmdline');
export const isRunning = (pid: number): boolean => commandOf(pid) !== '';
export const childrenOf = (pid: number): number[] =>
  read(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
export const familyOf = (pid: number): number[] => [pid, ...childrenOf(pid).flatMap(familyOf)];

export function residentBytes(pids: readonly number[]): number {
  return pids.reduce((sum, pid) => sum + 1024 * Number(/VmRSS:\s*(\d+)/.exec(read(pid, 'status'))?.[1] ?? 0), 0);
}
