// The part of a video that the timeline shows.
import type { Stretch } from '../../../core/engine/contract/collections.ts';
import type { Grid } from './snap.ts';

export interface View {
  start: number;
  /** In seconds. */
  span: number;
}

type Extent = Pick<Grid, 'duration' | 'frame'>;

const FEWEST_FRAMES = 20;
/** A stretch that is a smaller share of its video is too narrow to take hold of. */
const NARROW = 0.04;
/** The share of the view that a stretch takes when the view is fitted to it, and when the player opens on a narrow one. */
const FILL = { fitted: 0.7, opening: 0.15 };
/** What is kept in sight behind the playhead when the view turns a page, as a share. */
const LOOK_BACK = 0.1;
/** In seconds. A view's start and span may add up to a hair less than the end of the video. */
const ROUNDING = 1e-6;

export const wholeOf = ({ duration }: Extent): View => ({ start: 0, span: duration });

export function leastSpan({ duration, frame }: Extent): number {
  return Math.min(duration, FEWEST_FRAMES * frame);
}

/** The view of this span that has `time` at this share of its width, as far as the video allows. */
export function viewAt(time: number, share: number, wanted: number, extent: Extent): View {
  const span = Math.min(extent.duration, Math.max(leastSpan(extent), wanted));
  return { start: Math.max(0, Math.min(extent.duration - span, time - share * span)), span };
}

export const shareOf = (time: number, { start, span }: View): number => (time - start) / span;
export const timeAt = (share: number, { start, span }: View): number => start + share * span;
export const holds = ({ start, span }: View, time: number): boolean =>
  time >= start - ROUNDING && time <= start + span + ROUNDING;

/** `anchor` stays where it is, or comes to the middle if it is out of sight. */
export function zoomed(view: View, factor: number, anchor: number, extent: Extent): View {
  return viewAt(anchor, holds(view, anchor) ? shareOf(anchor, view) : 0.5, view.span / factor, extent);
}

export function fitted({ start, end }: Stretch, extent: Extent, fill = FILL.fitted): View {
  return viewAt((start + end) / 2, 0.5, (end - start) / fill, extent);
}

export function openingView(stretch: Stretch, extent: Extent): View {
  const isNarrow = stretch.end - stretch.start < NARROW * extent.duration;
  return isNarrow ? fitted(stretch, extent, FILL.opening) : wholeOf(extent);
}

/** Turns a page if `time` is out of sight. */
export function showing(view: View, time: number, extent: Extent): View {
  return holds(view, time) ? view : viewAt(time, time < view.start ? 1 - LOOK_BACK : LOOK_BACK, view.span, extent);
}

/** Moves just far enough to take in `time`. */
export function reaching(view: View, time: number, extent: Extent): View {
  return holds(view, time) ? view : viewAt(time, time < view.start ? 0 : 1, view.span, extent);
}

/** The style that places a stretch in a view. What lies far outside is cut off, as a browser draws only so wide. */
export function placed({ start, end }: Stretch, view: View): { left: string; width: string } {
  const [left, right] = [start, end].map((time) => Math.max(-1, Math.min(2, shareOf(time, view)))) as [number, number];
  return { left: `${100 * left}%`, width: `${100 * (right - left)}%` };
}

export const leftOf = (time: number, view: View): string => `${100 * Math.max(0, Math.min(1, shareOf(time, view)))}%`;
