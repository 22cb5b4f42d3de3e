// An in or an out point that is moved by dragging or by keys.
import { type KeyboardEvent, type PointerEvent, type ReactElement, useRef, useState } from 'react';
import type { Stretch } from '../../../core/engine/contract/collections.ts';
import { formatTime } from '../../../core/engine/contract/format.ts';
import { type Grid, nextFrame, nextWord, type Side, snapped, withPoint } from './snap.ts';
import { holds, leftOf, type View } from './view.ts';

interface Props {
  side: Side;
  chosen: Stretch;
  grid: Grid;
  view: View;
  /** The time that is drawn at this distance from the window's left edge. */
  timeAtPixel: (x: number) => number;
  onFocus: () => void;
  onMove: (stretch: Stretch) => void;
  /** The button or the key has been let go. */
  onDone: (stretch: Stretch) => void;
}

/** How near a word's edge must be to draw the handle to it, and how far a press must move to be a drag. */
const PIXELS = { snap: 8, drag: 2 };
const LABELS = { start: 'In point', end: 'Out point' };
const WAYS: Record<string, 1 | -1> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export function Handle({ side, chosen, grid, view, timeAtPixel, onFocus, onMove, onDone }: Props): ReactElement {
  const time = chosen[side];
  /** Where the press began, and how many pixels that was beside the point itself. */
  const grip = useRef<{ x: number; offset: number }>(null);
  const [moved, setMoved] = useState<{ stretch: Stretch; word?: string } | null>(null);

  function moveTo(to: number, word?: string): void {
    const stretch = withPoint(chosen, side, to, grid);
    setMoved({ stretch, word: stretch[side] === to ? word : undefined });
    onMove(stretch);
  }
  function finish(): void {
    grip.current = null;
    setMoved(null);
    if (moved) onDone(moved.stretch);
  }

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const secondsAPixel = timeAtPixel(1) - timeAtPixel(0);
    grip.current = { x: event.clientX, offset: (timeAtPixel(event.clientX) - time) / secondsAPixel };
  }
  function onPointerMove({ clientX, altKey }: PointerEvent): void {
    if (!grip.current || (!moved && Math.abs(clientX - grip.current.x) < PIXELS.drag)) return;
    const reach = altKey ? 0 : timeAtPixel(PIXELS.snap) - timeAtPixel(0);
    const point = snapped(timeAtPixel(clientX - grip.current.offset), side, grid, reach);
    moveTo(point.time, point.word);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const way = WAYS[event.key];
    if (way) moveTo(event.shiftKey ? nextWord(time, way, side, grid) : nextFrame(time, way, grid));
    else if (event.key === 'Home') moveTo(0);
    else if (event.key === 'End') moveTo(grid.duration);
    else return;
    event.preventDefault();
  }

  return (
    <div
      className="trim-handle"
      data-side={side}
      data-hidden={(!moved && !holds(view, time)) || undefined}
      style={{ left: leftOf(time, view) }}
      // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a range input cannot snap, nor lie outside the view
      role="slider"
      tabIndex={0}
      aria-label={LABELS[side]}
      aria-valuemin={0}
      aria-valuemax={grid.duration}
      aria-valuenow={time}
      aria-valuetext={`${formatTime(time, true)}, frame ${Math.round(time / grid.frame)}`}
      onFocus={onFocus}
      onBlur={finish}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={finish}
      onKeyDown={onKeyDown}
      onKeyUp={() => !grip.current && finish()}
    >
      {moved && (
        <span className="tooltip numbers">
          {formatTime(time, true)} {moved.word && <q>{moved.word}</q>}
        </span>
      )}
    </div>
  );
}
