// Lines 1 to 3 of Algorithm 1: cutting a batch into runs of similar frames.

/** The controller needs about this many insertions to narrow its beam. */
const SHORTEST_PIECE = 32;

/** `steps[i]` is the distance from frame i − 1 to frame i. Returns where each segment starts. */
export function segmentStarts(steps: Float32Array, fallbackRatio: number): number[] {
  const threshold = 2 * fallbackRatio * typicalStep(steps.subarray(1));
  const starts = [0];
  for (let row = 1; row < steps.length; row++) if (steps[row]! > threshold) starts.push(row);
  return starts;
}

/** The median. Where most frames repeat, it is 0 and would cut at every movement, so the repeats are left out. */
function typicalStep(steps: Float32Array): number {
  const sorted = steps.toSorted();
  return median(sorted) || median(sorted.filter((step) => step > 0));
}

function median(sorted: Float32Array): number {
  return sorted.length === 0 ? 0 : (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/**
 * Cuts long segments further, since one unbroken shot would leave every other thread idle. Pieces shrink towards the
 * end of the batch, so that the threads finish together.
 */
export function shareOut(starts: readonly number[], count: number, threads: number): number[] {
  if (threads === 1) return [...starts];
  const pieces: number[] = [];
  starts.forEach((start, index) => {
    const end = starts[index + 1] ?? count;
    do {
      pieces.push(start);
      start += Math.max(SHORTEST_PIECE, Math.ceil((count - start) / (2 * threads)));
    } while (start + SHORTEST_PIECE <= end);
  });
  return pieces;
}
