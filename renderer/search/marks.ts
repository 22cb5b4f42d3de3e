// The results that the user has marked as right or wrong. They hold until the words or the picture change.
import { create } from 'zustand';
import { type Frame, type Moment, MOST_MARKS } from '../../core/engine/contract/search.ts';
import { notify } from '../app/store.ts';
import { useSearch } from './search-store.ts';

type Marks = Record<'right' | 'wrong', Frame[]>;

const NONE: Marks = { right: [], wrong: [] };

export const useMarks = create<Marks>(() => NONE);

export function clearMarks(): void {
  useMarks.setState(NONE, true);
}

useSearch.subscribe((now, before) => {
  if (now.text.trim() !== before.text.trim() || now.like !== before.like) clearMarks();
});

/** Marks steer the pictures alone. */
export const canBeMarked = ({ evidence }: Moment): boolean => evidence.some(({ track }) => track === 'pictures');

/** Steering may move a moment's best frame, so a mark is for the moment that holds it. */
export function isMarkOf(mark: Frame, { videoId, start, end }: Moment): boolean {
  return mark.videoId === videoId && start <= mark.time && mark.time < end;
}

export function toggleMark(moment: Moment, verdict: keyof Marks): void {
  const marks = useMarks.getState();
  const others = (frames: Frame[]): Frame[] => frames.filter((mark) => !isMarkOf(mark, moment));
  const changed = { right: others(marks.right), wrong: others(marks.wrong) };
  const wasMarked = changed[verdict].length < marks[verdict].length;
  if (!wasMarked && changed[verdict].length >= MOST_MARKS)
    notify(`Up to ${MOST_MARKS} results can be marked ${verdict}, so the oldest mark has been taken off.`);
  if (!wasMarked)
    changed[verdict] = [...changed[verdict], { videoId: moment.videoId, time: moment.time }].slice(-MOST_MARKS);
  useMarks.setState(changed);
}
