// One video in the player: its picture, its transcript, its timeline and their controls.
import { useQuery } from '@tanstack/react-query';
import { Captions, Maximize, Minimize, Pause, Play, SkipBack, SkipForward } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Stretch } from '../../core/engine/contract/collections.ts';
import { formatTime } from '../../core/engine/contract/format.ts';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { MatchCurve, Query } from '../../core/engine/contract/search.ts';
import type { Playback, SoundTrack } from '../../core/engine/contract/videos.ts';
import { api, mediaUrl } from '../app/bridge.ts';
import { writeNote } from '../notes/NoteDialog.tsx';
import { NoteLane, useNotes } from '../notes/NoteLane.tsx';
import { TranscriptPanel } from '../transcript/TranscriptPanel.tsx';
import { useTranscript } from '../transcript/use-transcript.ts';
import { IconButton } from '../ui/controls.tsx';
import { Actions } from './Actions.tsx';
import { toggleFullScreen, useFullScreen, usePointerAtRest } from './full-screen.ts';
import { LoopButton, SoundMenu, SpeedMenu, Volume } from './PlaybackControls.tsx';
import { type Playable, usePlayer } from './player-store.ts';
import { frameStart, type Grid } from './timeline/snap.ts';
import { Timeline } from './timeline/Timeline.tsx';
import { TrimControls } from './TrimControls.tsx';
import { trim, trimmed, useTrimmed } from './trims.ts';
import { focusPlayer, usePlayerKeys } from './use-player-keys.ts';
import { type Transport, useTransport } from './use-transport.ts';

interface Props {
  video: Playback;
  soundTracks: readonly SoundTrack[];
  moment: Playable;
  query: Query | undefined;
  /** Goes on to the next moment, while they are played in turn. */
  onFinished: (() => void) | undefined;
}

const SKIP_SECONDS = 5;
/** The curve has a slice for each second, within these bounds. */
const SLICES = { least: 180, most: 2000 };

function useCurve({ id: videoId, duration }: Playback, query: Query | undefined): MatchCurve | undefined {
  const slices = Math.min(SLICES.most, Math.max(SLICES.least, Math.ceil(duration ?? 0)));
  return useQuery({
    queryKey: ['curve', videoId, query],
    queryFn: () => api.matchCurve({ ...query, videoId, slices, sentences: true }),
    enabled: query !== undefined,
  }).data;
}

function Stage({ video, transport }: { video: Playback; transport: Transport }): ReactElement {
  const { attributes, time, loading, failed, toggle } = transport;
  const isOffline = video.method === 'unavailable';
  return (
    <div className="stage">
      {!isOffline && (
        // oxlint-disable-next-line jsx-a11y/media-has-caption -- the transcript stands beside it
        <video {...attributes} data-loading={loading || undefined} onClick={toggle} onDoubleClick={toggleFullScreen} />
      )}
      {loading && <img src={mediaUrl(mediaPaths.preview(video.id, Math.round(time)))} alt="" />}
      {isOffline && <p className="stage-note">This video is offline. {video.whyOffline}</p>}
      {failed && (
        <p className="stage-note">This part of the video could not be played. Try another point on the timeline.</p>
      )}
    </div>
  );
}

export function Viewer({ video, soundTracks, moment: opened, query, onFinished }: Props): ReactElement {
  const { id: videoId, framesPerSecond } = video;
  const duration = video.duration ?? 0;
  /** Another match or a note of the same video, once the person has gone to it. */
  const [visited, setVisited] = useState<Playable>();
  const moment = visited ?? opened;
  const stored = useTrimmed(moment);
  /** The points while a handle is being moved. */
  const [draft, setDraft] = useState<Stretch | null>(null);
  const chosen = draft ? { ...stored, ...draft } : stored;

  const stream = usePlayer((state) => state.sounds[videoId]) ?? soundTracks.find(({ isBest }) => isBest)?.stream;
  const sound = soundTracks.find((track) => track.stream === stream && !track.isUsual)?.stream;
  const transport = useTransport(video, { stretch: chosen, firstTime: opened.from ?? chosen.start, sound, onFinished });
  const { time, motion, seek, toggle, pause, playStretch, shuttle } = transport;

  const curve = useCurve(video, query);
  const notes = useNotes(videoId);
  const [transcript, chooseSource] = useTranscript(videoId);
  const grid = useMemo(
    (): Grid => ({
      duration,
      frame: 1 / framesPerSecond,
      words: transcript?.lines.flatMap(({ words }) => words) ?? [],
    }),
    [duration, framesPerSecond, transcript],
  );
  const fillsScreen = useFullScreen();
  const isPointerAtRest = usePointerAtRest();
  const showsTranscript = usePlayer((state) => state.showsTranscript) ?? Boolean(transcript?.source && !fillsScreen);
  const toggleTranscript = (): void => usePlayer.setState({ showsTranscript: !showsTranscript });

  // The match that is chosen is neither the next nor the one before.
  const others = curve?.moments.filter(({ start, end }) => start !== moment.start || end !== moment.end) ?? [];
  const previous = others.findLast(({ start }) => start < time);
  const next = others.find(({ start }) => start >= time);

  function goTo(match: Playable | undefined): void {
    if (!match) return;
    focusPlayer();
    setVisited(match);
    playStretch(trimmed(match));
  }
  function trimTo(stretch: Stretch): void {
    setDraft(null);
    trim(moment, stretch);
  }
  function chooseWords({ start, end }: Stretch): void {
    pause();
    trimTo({ start, end: Math.min(duration, end) });
    seek(start);
  }
  function stopAt(to: number): void {
    pause();
    seek(to);
  }

  usePlayerKeys({
    ' ': (shift) => (shift ? playStretch(chosen) : toggle()),
    j: () => shuttle(-1),
    k: toggle,
    l: () => shuttle(1),
    f: toggleFullScreen,
    t: toggleTranscript,
    n: () => goTo(next),
    p: () => goTo(previous),
    ',': () => stopAt(frameStart(time - grid.frame, grid)),
    '.': () => stopAt(frameStart(time + grid.frame, grid)),
    Home: () => stopAt(chosen.start),
    End: () => stopAt(Math.max(chosen.start, chosen.end - grid.frame)),
    ArrowLeft: (shift) => seek(time - (shift ? SKIP_SECONDS : 1)),
    ArrowRight: (shift) => seek(time + (shift ? SKIP_SECONDS : 1)),
  });

  return (
    <>
      <div className="viewing">
        <Stage video={video} transport={transport} />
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
      <div className="player-controls" data-idle={(isPointerAtRest && motion !== 0) || undefined}>
        <Timeline
          video={video}
          grid={grid}
          time={time}
          chosen={chosen}
          curve={curve}
          notes={notes}
          onSeek={seek}
          onDraft={(stretch, shown) => {
            setDraft(stretch);
            stopAt(shown);
          }}
          onTrim={trimTo}
        >
          <NoteLane
            notes={notes}
            onChoose={({ start, end }) => goTo({ videoId, start: start ?? 0, end: end ?? duration, time: start ?? 0 })}
            onEdit={(note) => writeNote(chosen, note)}
          />
        </Timeline>
        <div className="row wrap transport">
          {query && (
            <IconButton
              icon={SkipBack}
              label="Previous match"
              keys="P"
              isDisabled={!previous}
              onPress={() => goTo(previous)}
            />
          )}
          <IconButton icon={motion ? Pause : Play} label={motion ? 'Pause' : 'Play'} keys="Space" onPress={toggle} />
          {query && (
            <IconButton icon={SkipForward} label="Next match" keys="N" isDisabled={!next} onPress={() => goTo(next)} />
          )}
          <LoopButton />
          <span className="numbers grow clock">
            <time>{formatTime(time, true)}</time> <span className="muted">/ {formatTime(duration)}</span>
          </span>
          <TrimControls
            chosen={chosen}
            time={time}
            grid={grid}
            onTrim={trimTo}
            onReset={stored.isTrimmed ? () => trimTo(moment) : undefined}
          />
          <span className="row grow transport-end">
            <SpeedMenu motion={motion} />
            <Volume />
            {soundTracks.length > 1 && (
              <SoundMenu
                tracks={soundTracks}
                stream={stream ?? soundTracks[0]!.stream}
                onChange={(choice) =>
                  usePlayer.setState(({ sounds }) => ({ sounds: { ...sounds, [videoId]: choice } }))
                }
              />
            )}
            <IconButton
              icon={fillsScreen ? Minimize : Maximize}
              label={fillsScreen ? 'Leave full screen' : 'Full screen'}
              keys="F"
              onPress={toggleFullScreen}
            />
          </span>
        </div>
      </div>
      <Actions video={video} chosen={chosen} time={time} pause={pause}>
        <IconButton icon={Captions} label="Transcript" keys="T" isOn={showsTranscript} onPress={toggleTranscript} />
      </Actions>
    </>
  );
}
