// The in and out points that a person has given to moments. They hold wherever the same moment is played, collected or exported.
import { useEffect } from 'react';
import { create } from 'zustand';
import type { Stretch, Trim } from '../../core/engine/contract/collections.ts';
import { formatTime } from '../../core/engine/contract/format.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import { api } from '../app/bridge.ts';
import { refresh } from '../app/queries.ts';
import { attempt, useApp } from '../app/store.ts';
import { inTurn, offerUndo } from '../app/undo.ts';
import { type Playable, usePlayer } from './player-store.ts';

const useTrims = create<Record<string, Stretch | null>>(() => ({}));

const keyOf = (videoId: number, { start, end }: Stretch): string => `${videoId} ${start} ${end}`;
const isSame = (a: Stretch, b: Stretch): boolean => a.start === b.start && a.end === b.end;

export function formatStretch({ start, end }: Stretch): string {
  return `${formatTime(start, true)} – ${formatTime(end, true)}`;
}

/** The frame that stands for a moment stays inside it. */
function within<Moment extends Playable>(moment: Moment, { start, end }: Stretch): Moment {
  return { ...moment, start, end, time: moment.time >= start && moment.time < end ? moment.time : start };
}

function applied<Moment extends Playable>(moment: Moment, trim: Stretch | null | undefined): Moment {
  return trim && moment.id === undefined && !moment.isTrimmed ? { ...within(moment, trim), isTrimmed: true } : moment;
}

export function trimmed<Moment extends Playable>(moment: Moment): Moment {
  return applied(moment, useTrims.getState()[keyOf(moment.videoId, moment)]);
}

export function useTrimmed<Moment extends Playable>(moment: Moment): Moment & Playable {
  return applied(
    moment,
    useTrims((trims) => trims[keyOf(moment.videoId, moment)]),
  );
}

async function load(): Promise<void> {
  const before = useTrims.getState();
  const trims = await inTurn(() => api.listTrims());
  // A trim that was made meanwhile is not in the answer.
  if (useTrims.getState() !== before) return;
  useTrims.setState(Object.fromEntries(trims.map((one) => [keyOf(one.videoId, one.found), one.trimmed])), true);
}

/** Keeps them in step with the library. Should that fail, other parts of the app say why. */
export function useStoredTrims(): void {
  const revision = useApp((state) => state.revision);
  const library = useApp((state) => state.status?.library.path);
  useEffect(() => void load().catch(() => {}), [revision, library]);
}

/** Shows a moment with these points at once, and returns the call that stores them. */
function setPoints(moment: Playable, points: Stretch): () => Promise<void> {
  const { id, videoId, start, end } = moment;
  if (id === undefined) {
    const change: Trim = { videoId, found: { start, end }, trimmed: isSame(moment, points) ? null : points };
    useTrims.setState({ [keyOf(videoId, moment)]: change.trimmed });
    return () => api.setTrim(change);
  }
  const item = within(moment, points);
  usePlayer.setState(({ playing }) => ({
    playing: playing && { ...playing, list: playing.list.map((other) => (other.id === id ? item : other)) },
  }));
  return () => api.trimCollectionItem({ id, selection: selectionOf(item) }).finally(() => refresh('listCollections'));
}

/** `moment` is as it was found, or as its collection has it. */
export function trim(moment: Playable, { start, end }: Stretch): void {
  const { start: oldStart, end: oldEnd } = trimmed(moment);
  const before = { start: oldStart, end: oldEnd };
  const after = { start, end };
  if (isSame(before, after)) return;
  const step = {
    text: `Trimmed to ${formatStretch(after)}.`,
    undo: () => setPoints(moment, before)(),
    redo: () => setPoints(moment, after)(),
  };
  const store = setPoints(moment, after);
  const takeBack = (error: Error): never => {
    setPoints(moment, before);
    throw error;
  };
  attempt(inTurn(() => store().then(() => offerUndo(step), takeBack)));
}
