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
  /** The end of each moment leads on to the next. */
  inTurn?: boolean;
}

interface PlayerState {
  playing: Playing | null;
  /** Null until the user chooses: it is then shown for the videos that have one. */
  showsTranscript: boolean | null;
}

export const usePlayer = create<PlayerState>(() => ({ playing: null, showsTranscript: null }));

export function play(list: readonly Playable[], index: number, query?: Query): void {
  if (list[index]) usePlayer.setState({ playing: { list, index, query } });
}

/** Plays each moment from its in point to its out point, one after another. */
export function playInTurn(moments: readonly Playable[], query?: Query): void {
  if (moments.length > 0) usePlayer.setState({ playing: { list: moments, index: 0, query, inTurn: true } });
}

export function closePlayer(): void {
  usePlayer.setState({ playing: null, showsTranscript: null });
}
