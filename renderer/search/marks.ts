// The results that the user has marked as right or wrong. They hold until the words or the picture change.
import { create } from 'zustand';
import { type Frame, type Moment, MOST_MARKS } from '../../core/engine/contract/search.ts';
import { show } from '../app/store.ts';
import { offerUndo } from '../app/undo.ts';
import { type Marks, NO_MARKS } from '../navigation/address.ts';
import { useSearch } from './search-store.ts';

export const useMarks = create<Marks>(() => NO_MARKS);

/** Marks mean nothing without their search, so undoing returns to that too. */
function changeMarks(text: string, marks: Marks): void {
  const search = useSearch.getState();
  const before = useMarks.getState();
  const returnWith = (those: Marks) => (): void => {
    useSearch.setState(search);
    useMarks.setState(those);
    show('search');
  };
  useMarks.setState(marks);
  offerUndo({ text, undo: returnWith(before), redo: returnWith(marks) });
}

export function clearMarks(): void {
  changeMarks('Cleared the marks.', NO_MARKS);
}

useSearch.subscribe((now, before) => {
  if (now.text.trim() !== before.text.trim() || now.like !== before.like) useMarks.setState(NO_MARKS);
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
  if (wasMarked) return changeMarks('Took the mark off.', changed);
  const isFull = changed[verdict].length >= MOST_MARKS;
  const limit = isFull ? ` Up to ${MOST_MARKS} results can be, so the oldest mark has been taken off.` : '';
  changed[verdict] = [...changed[verdict], { videoId: moment.videoId, time: moment.time }].slice(-MOST_MARKS);
  changeMarks(`Marked as ${verdict}.${limit}`, changed);
}
