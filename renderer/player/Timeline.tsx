import { type ReactElement, useMemo, useState } from 'react';
import { Slider, SliderThumb, SliderTrack } from 'react-aria-components';
import { formatTime } from '../../core/engine/contract/format.ts';
import type { Note } from '../../core/engine/contract/notes.ts';
import { Thumbnail } from '../ui/Thumbnail.tsx';
import { shareAcross } from '../ui/pointer.ts';

interface Props {
  videoId: number;
  duration: number;
  time: number;
  /** The in and out points. */
  bounds: { start: number; end: number };
  /** How well each slice matches, from −1 to 1. */
  strengths: readonly number[] | undefined;
  /** Where the tracks have the query's plain words. */
  also?: readonly { start: number; end: number }[];
  notes: readonly Note[];
  /** Whether seeking is quick enough to do all through a drag. */
  live: boolean;
  onSeek: (time: number) => void;
}

/** As shares of the timeline's height, from the weakest to the strongest. The jump between them sets matches apart. */
const HEIGHTS = { weak: { least: 0.06, range: 0.2 }, matching: { least: 0.35, range: 0.65 } };
const BAR_WIDTH = 0.72;

function heightOf(strength: number): number {
  const { weak, matching } = HEIGHTS;
  return strength < 0 ? weak.least + weak.range * (1 + strength) : matching.least + matching.range * strength;
}

function barsPath(strengths: readonly number[], matching: boolean): string {
  return strengths
    .map((strength, slice) => (strength >= 0 === matching ? `M${slice} 1v${-heightOf(strength)}h${BAR_WIDTH}V1z` : ''))
    .join('');
}

export function Timeline({
  videoId,
  duration,
  time,
  bounds,
  strengths,
  also,
  notes,
  live,
  onSeek,
}: Props): ReactElement {
  const [dragged, setDragged] = useState<number | null>(null);
  const [hovered, setHovered] = useState<number | null>(null);
  const bars = useMemo(
    () => strengths && { weak: barsPath(strengths, false), matching: barsPath(strengths, true) },
    [strengths],
  );
  const at = (seconds: number): string => `${(100 * seconds) / duration}%`;
  const previewed = dragged ?? hovered;
  return (
    <Slider
      className="timeline"
      aria-label="Position"
      maxValue={duration}
      step={0.01}
      value={dragged ?? time}
      onChange={(value) => (live ? onSeek(value) : setDragged(value))}
      onChangeEnd={(value) => {
        setDragged(null);
        onSeek(value);
      }}
      onPointerMove={(event) => setHovered(shareAcross(event) * duration)}
      onPointerLeave={() => setHovered(null)}
    >
      <SliderTrack className="timeline-track">
        <i
          className="timeline-selection"
          style={{ left: at(bounds.start), width: at(Math.min(duration, bounds.end) - bounds.start) }}
        />
        {bars && strengths && strengths.length > 0 && (
          <svg viewBox={`0 0 ${strengths.length} 1`} preserveAspectRatio="none" aria-hidden>
            <path className="weak" d={bars.weak} />
            <path className="matching" d={bars.matching} />
          </svg>
        )}
        {also?.map(({ start, end }) => (
          <i key={`${start} ${end}`} className="timeline-also" style={{ left: at(start), width: at(end - start) }} />
        ))}
        {notes.map(
          ({ id, start, end, text }) =>
            start !== null && (
              <i key={id} className="timeline-note" title={text} style={{ left: at(start), width: at(end! - start) }} />
            ),
        )}
        <SliderThumb className="playhead" />
      </SliderTrack>
      {previewed !== null && (
        <span className="timeline-preview" style={{ left: `clamp(80px, ${at(previewed)}, 100% - 80px)` }} aria-hidden>
          <Thumbnail frame={{ videoId, time: Math.floor(previewed) }} />
          <span className="badge numbers">{formatTime(previewed)}</span>
        </span>
      )}
    </Slider>
  );
}
