// Where an in or an out point may lie: between two frames, and by preference where a word begins or ends.
import type { Stretch } from '../../../core/engine/contract/collections.ts';

export type Side = keyof Stretch;

export interface Grid {
  duration: number;
  /** How long one lasts. */
  frame: number;
  /** In order of time. */
  words: readonly (Stretch & { text: string })[];
}

/** A player reports a frame's time a little off. As a share of the frame. */
const ROUNDING = 0.1;

/** When the frame that shows at `time` begins. */
export function frameStart(time: number, { frame }: Grid): number {
  return Math.floor(time / frame + ROUNDING) * frame;
}

/** An in point goes before its word's first frame, and an out point after its last, so that none of it is lost. */
function edgeOf(word: Stretch, side: Side, grid: Grid): number {
  return side === 'start' ? frameStart(word.start, grid) : Math.ceil(word.end / grid.frame - ROUNDING) * grid.frame;
}

/** Moves one point, keeping it inside the video and at least a frame from the other. */
export function withPoint({ start, end }: Stretch, side: Side, time: number, grid: Grid): Stretch {
  const { duration, frame } = grid;
  if (side === 'start') return { start: Math.max(0, Math.min(time, frameStart(end - frame, grid))), end };
  return { start, end: Math.min(duration, Math.max(time, edgeOf({ start, end: start + frame }, 'end', grid))) };
}

/** The nearest edge of a word that is within `reach` seconds, and else the nearest edge of a frame. */
export function snapped(time: number, side: Side, grid: Grid, reach: number): { time: number; word?: string } {
  let nearest: Grid['words'][number] | undefined;
  for (const word of grid.words)
    if (Math.abs(word[side] - time) < (nearest ? Math.abs(nearest[side] - time) : reach)) nearest = word;
  if (nearest) return { time: edgeOf(nearest, side, grid), word: nearest.text.trim() };
  return { time: Math.round(time / grid.frame) * grid.frame };
}

export function nextFrame(time: number, way: 1 | -1, { frame }: Grid): number {
  return (way > 0 ? Math.floor(time / frame + ROUNDING) + 1 : Math.ceil(time / frame - ROUNDING) - 1) * frame;
}

/** The next edge of a word on that way, or one second on if no word is nearer. */
export function nextWord(time: number, way: 1 | -1, side: Side, grid: Grid): number {
  const distances = grid.words.map((word) => way * (edgeOf(word, side, grid) - time));
  const second = Math.max(1, Math.round(1 / grid.frame)) * grid.frame;
  const step = distances.reduce((least, one) => (one > ROUNDING * grid.frame ? Math.min(least, one) : least), second);
  return Math.round((time + way * step) / grid.frame) * grid.frame;
}
