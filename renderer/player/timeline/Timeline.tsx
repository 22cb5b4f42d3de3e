// The video along its time, with the playhead and the two handles of the chosen stretch.
import './timeline.css';
import {
  type PointerEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react';
import type { Stretch } from '../../../core/engine/contract/collections.ts';
import { formatTime } from '../../../core/engine/contract/format.ts';
import type { Note } from '../../../core/engine/contract/notes.ts';
import type { MatchCurve } from '../../../core/engine/contract/search.ts';
import type { Playback } from '../../../core/engine/contract/videos.ts';
import { Thumbnail } from '../../ui/Thumbnail.tsx';
import { Filmstrip } from './Filmstrip.tsx';
import { Handle } from './Handle.tsx';
import { inView, Matches, Ruler, Words } from './Lanes.tsx';
import { frameStart, type Grid, type Side } from './snap.ts';
import { holds, leftOf, openingView, placed, reaching, showing, timeAt, viewAt, zoomed } from './view.ts';
import { Zoom } from './Zoom.tsx';

interface Props {
  video: Playback;
  grid: Grid;
  time: number;
  chosen: Stretch;
  curve: MatchCurve | undefined;
  notes: readonly Note[];
  onSeek: (time: number) => void;
  /** A handle is being moved. `shown` is the frame at it. */
  onDraft: (stretch: Stretch, shown: number) => void;
  onTrim: (stretch: Stretch) => void;
  /** Goes beside the zoom. */
  children: ReactNode;
}

/** A wheel that turns this many pixels zooms by two. A pinch is reported as a wheel that turns much less. */
const WHEEL_PIXELS = { wheel: 200, pinch: 50 };
/** A playhead that moves further than this at once has been sent there. */
const JUMP_SECONDS = 0.9;

export function Timeline(props: Props): ReactElement {
  const { video, grid, time, chosen, curve, notes, onSeek, onDraft, onTrim, children } = props;
  const { duration, frame, words } = grid;
  const body = useRef<HTMLDivElement>(null);
  const film = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  const [view, setView] = useState(() => openingView(chosen, grid));
  const [hovered, setHovered] = useState<number | null>(null);

  // The view follows the playhead out of its sight, but stays where the person has moved it.
  const [followed, setFollowed] = useState(time);
  if (time !== followed) {
    setFollowed(time);
    if (holds(view, followed) || Math.abs(time - followed) > JUMP_SECONDS) setView(showing(view, time, grid));
  }

  function timeAtPixel(x: number): number {
    const box = film.current!.getBoundingClientRect();
    return timeAt((x - box.left) / box.width, view);
  }

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const { deltaX, deltaY, shiftKey, ctrlKey, clientX } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
      return setView(viewAt(timeAt((deltaX || deltaY) / width, view), 0, view.span, grid));
    const factor = 2 ** (-deltaY / (ctrlKey ? WHEEL_PIXELS.pinch : WHEEL_PIXELS.wheel));
    setView(zoomed(view, factor, timeAtPixel(clientX), grid));
  });
  useEffect(() => {
    const listening = new AbortController();
    // React's own listener is passive, and could not keep a pinch from zooming the page.
    body.current!.addEventListener('wheel', (event) => onWheel(event), { signal: listening.signal, passive: false });
    const observer = new ResizeObserver(([entry]) => setSize(entry!.contentRect));
    observer.observe(film.current!);
    return () => {
      listening.abort();
      observer.disconnect();
    };
  }, []);

  function scrub({ currentTarget, pointerId, clientX, type, button }: PointerEvent<HTMLElement>): void {
    if (type === 'pointerdown' && button === 0) currentTarget.setPointerCapture(pointerId);
    const pointed = Math.max(0, Math.min(duration, timeAtPixel(clientX)));
    const isPressed = currentTarget.hasPointerCapture(pointerId);
    setHovered(isPressed ? null : pointed);
    if (!isPressed) return;
    const target = frameStart(pointed, grid);
    setView(reaching(view, target, grid));
    onSeek(target);
  }

  function moveHandle(side: Side, stretch: Stretch): void {
    const shown = side === 'start' ? stretch.start : Math.max(stretch.start, stretch.end - frame);
    setView(reaching(reaching(view, shown, grid), stretch[side], grid));
    onDraft(stretch, shown);
  }

  const timedNotes = notes.flatMap(({ start, end, ...note }) => (start === null ? [] : { ...note, start, end: end! }));
  return (
    <div className="timeline">
      <div ref={body} className="timeline-body">
        <div
          className="timeline-track"
          // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a range input cannot zoom
          role="slider"
          tabIndex={0}
          aria-label="Position"
          aria-valuemin={0}
          aria-valuemax={duration}
          aria-valuenow={Math.floor(time)}
          aria-valuetext={formatTime(time)}
          onPointerDown={scrub}
          onPointerMove={scrub}
          onPointerLeave={() => setHovered(null)}
        >
          <div className="timeline-ruler numbers">{width > 0 && <Ruler view={view} width={width} frame={frame} />}</div>
          <div ref={film} className="timeline-film">
            {width > 0 && <Filmstrip video={video} view={view} width={width} height={height} />}
            <i className="timeline-selection" style={placed(chosen, view)} />
            {inView(timedNotes, view).map((note) => (
              <i key={note.id} className="timeline-note" title={note.text} style={placed(note, view)} />
            ))}
          </div>
          {words.length > 0 && (
            <div className="timeline-words">{width > 0 && <Words view={view} width={width} words={words} />}</div>
          )}
          {curve && (
            <div className="timeline-matches">
              <Matches view={view} duration={duration} curve={curve} />
            </div>
          )}
        </div>
        {(['start', 'end'] as const).map((side) => (
          <Handle
            key={side}
            side={side}
            chosen={chosen}
            grid={grid}
            view={view}
            timeAtPixel={timeAtPixel}
            onFocus={() => setView(showing(view, chosen[side], grid))}
            onMove={(stretch) => moveHandle(side, stretch)}
            onDone={onTrim}
          />
        ))}
        {holds(view, time) && <i className="playhead" style={{ left: leftOf(time, view) }} />}
        {hovered !== null && (
          <span
            className="timeline-preview"
            style={{ left: `clamp(80px, ${leftOf(hovered, view)}, 100% - 80px)` }}
            aria-hidden
          >
            <Thumbnail frame={{ videoId: video.id, time: Math.floor(hovered) }} />
            <span className="badge numbers">{formatTime(hovered)}</span>
          </span>
        )}
      </div>
      <div className="row timeline-foot">
        {children}
        <Zoom grid={grid} view={view} time={time} chosen={chosen} onChange={setView} />
      </div>
    </div>
  );
}
