// What is drawn above and below the filmstrip: the time, the words, and how well each part matches.
import { memo, type ReactElement, useMemo } from 'react';
import type { Stretch } from '../../../core/engine/contract/collections.ts';
import { formatTime } from '../../../core/engine/contract/format.ts';
import type { MatchCurve } from '../../../core/engine/contract/search.ts';
import type { Grid } from './snap.ts';
import { leftOf, placed, type View } from './view.ts';

interface LaneProps {
  view: View;
  /** In pixels. */
  width: number;
}

const TICK_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];
/** The room, in pixels, that a time's label needs, a frame's tick, and each letter of a word. */
const ROOM = { label: 72, frame: 6, letter: 5.5 };
/** Words that are closer than this many pixels are drawn as one. */
const MERGING_PIXELS = 3;
/** A bar's height, as a share of the lane: the least, and what is added at most. */
const BAR = { weak: [0.06, 0.2], matching: [0.35, 0.65] } as const;

export function inView<Item extends Stretch>(items: readonly Item[], { start, span }: View): Item[] {
  return items.filter((item) => item.end >= start && item.start <= start + span);
}

function multiples(step: number, { start, span }: View): number[] {
  const first = Math.ceil(start / step);
  return Array.from({ length: Math.ceil((start + span) / step) - first }, (_, at) => (first + at) * step);
}

export const Ruler = memo(function Ruler({ view, width, frame }: LaneProps & { frame: number }): ReactElement {
  const pixelsASecond = width / view.span;
  const step = TICK_SECONDS.find((seconds) => seconds * pixelsASecond >= ROOM.label) ?? view.span;
  return (
    <>
      {frame * pixelsASecond >= ROOM.frame &&
        multiples(frame, view).map((time) => <i key={time} style={{ left: leftOf(time, view) }} />)}
      {multiples(step, { ...view, span: view.span - ROOM.label / 2 / pixelsASecond }).map((time) => (
        <span key={time} style={{ left: leftOf(time, view) }}>
          {formatTime(time, step < 1)}
        </span>
      ))}
    </>
  );
});

export const Words = memo(function Words({ view, width, words }: LaneProps & Pick<Grid, 'words'>): ReactElement {
  const pixelsASecond = width / view.span;
  const blocks: (Stretch & { text: string })[] = [];
  for (const { start, end, text } of inView(words, view)) {
    const last = blocks.at(-1);
    const isLegible = (end - start) * pixelsASecond >= text.trim().length * ROOM.letter;
    if (!isLegible && last?.text === '' && (start - last.end) * pixelsASecond < MERGING_PIXELS) last.end = end;
    else blocks.push({ start, end, text: isLegible ? text : '' });
  }
  return (
    <>
      {blocks.map((block, at) => (
        <span key={at} style={placed(block, view)}>
          {block.text}
        </span>
      ))}
    </>
  );
});

function barsPath(strengths: readonly number[], kind: keyof typeof BAR): string {
  const [least, most] = BAR[kind];
  return strengths
    .map((strength, slice) => {
      if (strength < 0 !== (kind === 'weak')) return '';
      return `M${slice} 1v${-least - most * (strength < 0 ? 1 + strength : strength)}h1V1z`;
    })
    .join('');
}

interface MatchesProps {
  view: View;
  duration: number;
  curve: MatchCurve;
}

export const Matches = memo(function Matches({ view, duration, curve }: MatchesProps): ReactElement {
  const { strengths, also } = curve;
  const bars = useMemo(
    () => ({ weak: barsPath(strengths, 'weak'), matching: barsPath(strengths, 'matching') }),
    [strengths],
  );
  const slicesASecond = strengths.length / duration;
  return (
    <>
      {strengths.length > 0 && (
        <svg viewBox={`${view.start * slicesASecond} 0 ${view.span * slicesASecond} 1`} preserveAspectRatio="none">
          <path className="weak" d={bars.weak} />
          <path className="matching" d={bars.matching} />
        </svg>
      )}
      {inView(also, view).map((stretch, at) => (
        <i key={at} className="timeline-also" style={placed(stretch, view)} />
      ))}
    </>
  );
});
