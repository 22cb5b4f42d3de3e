import { create } from 'zustand';
import type { Selection } from '../../core/engine/contract/collections.ts';
import type { Query } from '../../core/engine/contract/search.ts';

/** `id` is set for a moment of a collection, whose trimming is then saved. */
export type Playable = Selection & { id?: number };

export interface Playing {
  list: readonly Playable[];
  index: number;
  /** What the moments were found by, for the timeline. */
  query?: Query;
}

export const usePlayer = create<{ playing: Playing | null }>(() => ({ playing: null }));

export function play(list: readonly Playable[], index: number, query?: Query): void {
  if (list[index]) usePlayer.setState({ playing: { list, index, query } });
}

export function closePlayer(): void {
  usePlayer.setState({ playing: null });
}
