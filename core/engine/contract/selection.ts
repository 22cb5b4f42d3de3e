import type { Selection } from './collections.ts';

/** Without the other fields that a moment or an item has, which the engine would refuse. */
export function selectionOf({ videoId, start, end, time, score }: Selection): Selection {
  return { videoId, start, end, time, score };
}
