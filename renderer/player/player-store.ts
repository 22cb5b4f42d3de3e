import { create } from 'zustand';
import type { Selection } from '../../core/engine/contract/collections.ts';
import type { Query } from '../../core/engine/contract/search.ts';

export interface Playable extends Selection {
  /** Set for a moment of a collection, which keeps its own in and out points. */
  id?: number;
  /** Where to begin, if not at the in point. */
  from?: number;
  /** The person's trim has been applied already. */
  isTrimmed?: boolean;
}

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
  loops: boolean;
  speed: number;
  /** From 0 to 1. */
  volume: number;
  muted: boolean;
  /** By video, the stream of the sound track that the user has chosen. */
  sounds: Readonly<Record<number, number>>;
}

/** The volume outlasts the player, and these do not. */
const CLOSED = { playing: null, showsTranscript: null, loops: false, speed: 1, sounds: {} };

export const usePlayer = create<PlayerState>(() => ({ ...CLOSED, volume: 1, muted: false }));

export function play(list: readonly Playable[], index: number, query?: Query): void {
  if (list[index]) usePlayer.setState({ playing: { list, index, query } });
}

/** Plays each moment from its in point to its out point, one after another. */
export function playInTurn(moments: readonly Playable[], query?: Query): void {
  if (moments.length > 0) usePlayer.setState({ playing: { list: moments, index: 0, query, inTurn: true } });
}

/** Goes to another moment of the same list, if it has one there. */
export function playAt(index: number): void {
  const { playing } = usePlayer.getState();
  if (playing?.list[index]) usePlayer.setState({ playing: { ...playing, index } });
}

export function closePlayer(): void {
  usePlayer.setState(CLOSED);
}
