// The in and out points as numbers, and the keys that set them at the playhead.
import { ArrowLeftToLine, ArrowRightToLine, RotateCcw } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Stretch } from '../../core/engine/contract/collections.ts';
import { formatLength } from '../../core/engine/contract/format.ts';
import { IconButton } from '../ui/controls.tsx';
import { type Grid, frameStart } from './timeline/snap.ts';
import { formatStretch } from './trims.ts';
import { focusPlayer, usePlayerKeys } from './use-player-keys.ts';

interface Props {
  chosen: Stretch;
  time: number;
  grid: Grid;
  onTrim: (stretch: Stretch) => void;
  /** Set while there is a trim to take away. */
  onReset: (() => void) | undefined;
}

export function TrimControls({ chosen, time, grid, onTrim, onReset }: Props): ReactElement {
  const { duration, frame } = grid;
  const start = frameStart(time, grid);
  // The frame that is showing is the last one in the clip.
  const end = Math.min(duration, frameStart(time + frame, grid));
  const setIn = (): void => onTrim({ start, end: chosen.end > time ? chosen.end : duration });
  const setOut = (): void => onTrim({ start: chosen.start <= time ? chosen.start : 0, end });
  function reset(): void {
    focusPlayer();
    onReset?.();
  }
  usePlayerKeys({ i: setIn, o: setOut, x: reset });
  return (
    <span className="row trim numbers">
      <IconButton icon={ArrowLeftToLine} label="Set the in point" keys="I" onPress={setIn} />
      <span className="trim-times">
        <output aria-label="In and out points">{formatStretch(chosen)}</output>
        <span className="muted">{formatLength(chosen.end - chosen.start)}</span>
      </span>
      <IconButton icon={ArrowRightToLine} label="Set the out point" keys="O" onPress={setOut} />
      <IconButton icon={RotateCcw} label="Take the trim away" keys="X" isDisabled={!onReset} onPress={reset} />
    </span>
  );
}
