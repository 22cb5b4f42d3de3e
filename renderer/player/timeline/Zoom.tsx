// The whole video in small, with the part that the timeline shows, and the buttons and keys that zoom.
import { ZoomIn, ZoomOut } from 'lucide-react';
import type { PointerEvent, ReactElement } from 'react';
import type { Stretch } from '../../../core/engine/contract/collections.ts';
import { IconButton } from '../../ui/controls.tsx';
import { shareAcross } from '../../ui/pointer.ts';
import { usePlayerKeys } from '../use-player-keys.ts';
import type { Grid } from './snap.ts';
import { fitted, leftOf, placed, type View, viewAt, wholeOf, zoomed } from './view.ts';

interface Props {
  grid: Grid;
  view: View;
  time: number;
  chosen: Stretch;
  onChange: (view: View) => void;
}

const STEP = 2;

export function Zoom({ grid, view, time, chosen, onChange }: Props): ReactElement {
  const whole = wholeOf(grid);
  const isWhole = view.span >= whole.span;
  const zoomIn = (): void => onChange(zoomed(view, STEP, time, grid));
  const zoomOut = (): void => onChange(zoomed(view, 1 / STEP, time, grid));
  usePlayerKeys({ '+': zoomIn, '=': zoomIn, '-': zoomOut, z: () => onChange(isWhole ? fitted(chosen, grid) : whole) });

  function pan(event: PointerEvent<HTMLElement>): void {
    const { currentTarget, pointerId, type } = event;
    if (type === 'pointerdown') currentTarget.setPointerCapture(pointerId);
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    onChange(viewAt(shareAcross(event) * grid.duration, 0.5, view.span, grid));
  }

  return (
    <div className="row grow timeline-zoom">
      <div
        className="grow overview"
        data-whole={isWhole || undefined}
        onPointerDown={pan}
        onPointerMove={pan}
        aria-hidden
      >
        <i className="overview-view" style={placed({ start: view.start, end: view.start + view.span }, whole)} />
        <i className="overview-chosen" style={placed(chosen, whole)} />
        <i className="overview-playhead" style={{ left: leftOf(time, whole) }} />
      </div>
      <IconButton icon={ZoomOut} label="Zoom out" keys="−" onPress={zoomOut} />
      <IconButton icon={ZoomIn} label="Zoom in" keys="+" onPress={zoomIn} />
    </div>
  );
}
