// One video in the player: its picture, its timeline, and what can be done with the chosen stretch.
import { useQuery } from '@tanstack/react-query';
import {
  ArrowLeftToLine,
  ArrowRightToLine,
  Captions,
  Download,
  GripVertical,
  Pause,
  Play,
  ScanSearch,
  SkipBack,
  SkipForward,
  StickyNote,
  Volume2,
  VolumeX,
} from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import type { Selection } from '../../core/engine/contract/collections.ts';
import { formatTime } from '../../core/engine/contract/format.ts';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { Query } from '../../core/engine/contract/search.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import type { Playback } from '../../core/engine/contract/videos.ts';
import { api, desktop, mediaUrl } from '../app/bridge.ts';
import { change } from '../app/queries.ts';
import { attempt } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { CollectMenu } from '../collections/CollectMenu.tsx';
import { exportSelections } from '../export/ExportDialog.tsx';
import { writeNote } from '../notes/NoteDialog.tsx';
import { NoteLane, useNotes } from '../notes/NoteLane.tsx';
import { searchLikeFrame } from '../search/search-store.ts';
import type { Stretch } from '../transcript/TranscriptLines.tsx';
import { TranscriptPanel } from '../transcript/TranscriptPanel.tsx';
import { useTranscript } from '../transcript/use-transcript.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { closePlayer, type Playable, usePlayer } from './player-store.ts';
import { Timeline } from './Timeline.tsx';
import { useVideo } from './use-video.ts';

const SKIP_SECONDS = 5;
const CURVE_SLICES = 180;
/** A player may report a time this share of a frame before the frame that it shows. */
const FRAME_ROUNDING = 0.1;

/** Keys reach the player only while no menu or dialog lies over it. */
export function usePlayerKeys(actions: Record<string, (shift: boolean) => void>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    const target = event.target as HTMLElement;
    const pressesButton = event.key === ' ' && target.matches('button:focus-visible');
    if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey || !target.closest('.player'))
      return;
    event.preventDefault();
    event.stopPropagation();
    action(event.shiftKey);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);
}

function DragHandle({ selection }: { selection: Selection }): ReactElement {
  return (
    <button
      className="button"
      draggable
      title="Drag a lossless clip, which starts at a keyframe, into a folder or an editor"
      onPointerDown={() => attempt(desktop!.prepareDrag(selection))}
      onDragStart={(event) => {
        event.preventDefault();
        attempt(desktop!.startDrag(selection));
      }}
    >
      <GripVertical size={16} aria-hidden /> Drag
    </button>
  );
}

export function Viewer({ video, moment, query }: { video: Playback; moment: Playable; query?: Query }): ReactElement {
  const { attributes, time, playing, loading, transcoded, failed, seek, toggle } = useVideo(video, moment.time);
  const [chosen, setChosen] = useState(selectionOf(moment));
  const [muted, setMuted] = useState(false);
  const { id: videoId, path, method } = video;
  const duration = video.duration ?? 0;
  const frame = 1 / video.framesPerSecond;
  const { data: curve } = useQuery({
    queryKey: ['curve', videoId, query],
    queryFn: () => api.matchCurve({ ...query, videoId, slices: CURVE_SLICES }),
    enabled: query !== undefined,
  });
  const [transcript, chooseSource] = useTranscript(videoId);
  const notes = useNotes(videoId);
  const showsTranscript = usePlayer((state) => state.showsTranscript) ?? Boolean(transcript?.source);
  const toggleTranscript = (): void => usePlayer.setState({ showsTranscript: !showsTranscript });
  const matches = {
    previous: curve?.moments.findLast((match) => match.time < time - frame),
    next: curve?.moments.find((match) => match.time > time + frame),
  };

  function trim(start: number, end: number): void {
    const selection = { ...chosen, start, end, time: Math.max(start, Math.min(end - frame, chosen.time)) };
    setChosen(selection);
    if (moment.id) change('listCollections', api.trimCollectionItem({ id: moment.id, selection }));
  }
  const goTo = (match: Selection | undefined): void => {
    if (!match) return;
    setChosen(selectionOf(match));
    seek(match.time);
  };
  const chooseWords = ({ start, end }: Stretch): void => {
    trim(start, Math.min(duration, end));
    seek(start);
  };
  const setIn = (): void => trim(time, chosen.end > time ? chosen.end : duration);
  // The frame that is showing is the last one in the clip.
  const setOut = (): void =>
    trim(
      chosen.start <= time ? chosen.start : 0,
      Math.min(duration, (Math.floor(time / frame + FRAME_ROUNDING) + 1) * frame),
    );
  const findMore = (): void => {
    closePlayer();
    searchLikeFrame(videoId, time);
  };
  const exportIt = (): void => exportSelections([{ ...chosen, time }], nameOf(path).replace(/\.\w+$/, ''));

  usePlayerKeys({
    ' ': toggle,
    k: toggle,
    a: () => writeNote(chosen),
    i: setIn,
    o: setOut,
    m: findMore,
    e: exportIt,
    t: toggleTranscript,
    n: () => goTo(matches.next),
    p: () => goTo(matches.previous),
    ',': () => seek(time - frame),
    '.': () => seek(time + frame),
    ArrowLeft: (shift) => seek(time - (shift ? SKIP_SECONDS : 1)),
    ArrowRight: (shift) => seek(time + (shift ? SKIP_SECONDS : 1)),
  });

  return (
    <>
      <div className="viewing">
        <div className="stage">
          {method !== 'unavailable' && (
            // oxlint-disable-next-line jsx-a11y/media-has-caption -- the transcript stands beside it
            <video {...attributes} muted={muted} data-loading={loading || undefined} onClick={toggle} />
          )}
          {loading && <img src={mediaUrl(mediaPaths.preview(videoId, time))} alt="" />}
          {method === 'unavailable' && <p className="stage-note">This video is offline. {video.whyOffline}</p>}
          {failed && (
            <p className="stage-note">This part of the video could not be played. Try another point on the timeline.</p>
          )}
        </div>
        {showsTranscript && transcript && (
          <TranscriptPanel
            video={video}
            transcript={transcript}
            time={time}
            chosen={chosen}
            onSeek={seek}
            onChoose={chooseWords}
            onSource={chooseSource}
          />
        )}
      </div>
      <Timeline
        videoId={videoId}
        duration={duration}
        time={time}
        bounds={chosen}
        strengths={curve?.strengths}
        also={curve?.also}
        notes={notes}
        live={!transcoded}
        onSeek={seek}
      />
      <NoteLane
        notes={notes}
        onChoose={({ start, end }) => goTo({ videoId, start: start ?? 0, end: end ?? duration, time: start ?? 0 })}
        onEdit={(note) => writeNote(chosen, note)}
      />
      <div className="row wrap transport">
        {query && (
          <IconButton
            icon={SkipBack}
            label="Previous match"
            keys="P"
            isDisabled={!matches.previous}
            onPress={() => goTo(matches.previous)}
          />
        )}
        <IconButton icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} keys="Space" onPress={toggle} />
        {query && (
          <IconButton
            icon={SkipForward}
            label="Next match"
            keys="N"
            isDisabled={!matches.next}
            onPress={() => goTo(matches.next)}
          />
        )}
        <IconButton
          icon={muted ? VolumeX : Volume2}
          label={muted ? 'Unmute' : 'Mute'}
          onPress={() => setMuted(!muted)}
        />
        <span className="numbers grow clock">
          <time>{formatTime(time, true)}</time> <span className="muted">/ {formatTime(duration)}</span>
        </span>
        <span className="row trim numbers">
          <IconButton icon={ArrowLeftToLine} label="Set the in point" keys="I" onPress={setIn} />
          <output aria-label="In and out points">{`${formatTime(chosen.start, true)} – ${formatTime(chosen.end, true)}`}</output>
          <IconButton icon={ArrowRightToLine} label="Set the out point" keys="O" onPress={setOut} />
        </span>
        <IconButton icon={StickyNote} label="Add a note" keys="A" onPress={() => writeNote(chosen)} />
        <IconButton icon={Captions} label="Transcript" keys="T" isOn={showsTranscript} onPress={toggleTranscript} />
        <IconButton icon={ScanSearch} label="More like this frame" keys="M" onPress={findMore} />
        {desktop && method !== 'unavailable' && <DragHandle selection={chosen} />}
        <CollectMenu selections={[chosen]} label="Collect" />
        <Button icon={Download} look="primary" onPress={exportIt}>
          Export
        </Button>
      </div>
    </>
  );
}
