/** The frame ids from `start` up to, and not including, `end`. */
export type IdRange = readonly [start: number, end: number];

/** The same ids as sorted ranges that neither touch nor overlap. */
export function mergeRanges(ranges: Iterable<IdRange>): IdRange[] {
  const merged: [number, number][] = [];
  for (const [start, end] of [...ranges].toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) merged.push([start, end]);
  }
  return merged;
}

/** The ids below `size` that merged `ranges` leave out. */
export function gapsBetween(ranges: readonly IdRange[], size: number): IdRange[] {
  const gaps: IdRange[] = [];
  let next = 0;
  for (const [start, end] of [...ranges, [size, size] as const]) {
    if (Math.min(start, size) > next) gaps.push([next, Math.min(start, size)]);
    next = end;
  }
  return gaps;
}

/** The parts of `ranges` inside a window, counted from the window's start. */
export function rangesWithin(ranges: readonly IdRange[], [from, to]: IdRange): IdRange[] {
  return ranges
    .filter(([start, end]) => end > from && start < to)
    .map(([start, end]) => [Math.max(start, from) - from, Math.min(end, to) - from]);
}
