// Drives a video element in the footage's own time, whether it plays the file or a live transcode.
import { type RefObject, useEffect, useEffectEvent, useRef, useState, type VideoHTMLAttributes } from 'react';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { Playback } from '../../core/engine/contract/videos.ts';
import { mediaUrl } from '../app/bridge.ts';
import { Recovery, watchForLoss } from './recovery.ts';

export interface VideoOptions {
  firstTime: number;
  /** The stream of a sound track other than the usual one. Only a transcode can play it. */
  sound: number | undefined;
  speed: number;
  volume: number;
  /** A time that playing must not run past. */
  stopAt: number | null;
  /** Playing has come to `stopAt`, or to the end of the video. */
  onStop: () => void;
}

export interface VideoControl {
  attributes: VideoHTMLAttributes<HTMLVideoElement> & { ref: RefObject<HTMLVideoElement | null> };
  time: number;
  playing: boolean;
  /** True until there is a picture for the current time. */
  loading: boolean;
  transcoded: boolean;
  failed: boolean;
  /** It may be called all through a drag. */
  seek: (time: number) => void;
  play: () => void;
  pause: () => void;
}

/** A transcode cannot be sought in, so it is started anew from `offset`, and `serial` tells two such starts apart. */
interface Source {
  transcoded: boolean;
  offset: number;
  serial: number;
  sound: number | undefined;
}

/** A browser that is sent to a frame's exact start may show the one before. */
const INTO_FRAME = 0.002;
/** Playing is looked at once for each refresh of the screen, so it is stopped this many seconds early. */
const STOPPING_TIME = 0.02;
/** A transcode that ends more seconds than this before the video does was cut off. */
const END_SLACK = 1;
/** Chromium drops the connection of a video that has been paused for about 15 seconds. */
const LONG_PAUSE_MS = 10_000;
/** A new transcode waits for a lull in the seeking. Stored pictures stand in until then. */
const LULL_MS = 150;

export function useVideo(video: Playback, options: VideoOptions): VideoControl {
  const { firstTime, sound, speed, volume, stopAt, onStop } = options;
  const isAvailable = video.method !== 'unavailable';
  const needsTranscode = video.method === 'transcode' || sound !== undefined;
  const element = useRef<HTMLVideoElement>(null);
  const [source, setSource] = useState<Source>({ transcoded: needsTranscode, offset: firstTime, serial: 0, sound });
  const [time, setTime] = useState(firstTime);
  const [playing, setPlaying] = useState(isAvailable);
  const [state, setState] = useState<'loading' | 'ready' | 'failed'>('loading');
  /** A time that has been asked for, and that the element has not been sent to yet. */
  const wanted = useRef(needsTranscode ? null : firstTime);
  const lull = useRef<ReturnType<typeof setTimeout>>(undefined);
  /** Since when the transcode has been waiting to be played. */
  const idleSince = useRef(Infinity);
  const [recovery] = useState(() => new Recovery());
  const base = source.transcoded ? source.offset : 0;
  const src = mediaUrl(
    source.transcoded
      ? `${mediaPaths.transcode(video.id, base, source.sound)}&n=${source.serial}`
      : mediaPaths.video(video.id),
  );

  function restartAt(offset: number, transcoded = true): void {
    clearTimeout(lull.current);
    idleSince.current = Infinity;
    wanted.current = transcoded ? null : offset;
    setState('loading');
    setSource(({ serial }) => ({ transcoded, offset, serial: serial + 1, sound }));
  }

  /** A hidden page draws no frames, so `time` may be behind. */
  const position = (): number => wanted.current ?? (state === 'ready' ? base + element.current!.currentTime : time);

  /** Goes on from where a transcode has broken off, or else gives up. */
  function recover(giveUp: () => void): void {
    const at = position();
    setTime(at);
    if (recovery.retry(at, () => restartAt(at))) setState('loading');
    else giveUp();
  }

  /** One seek at a time, since a new one abandons the last, and a drag would show no picture until it had ended. */
  function seekInFile(player: HTMLVideoElement): void {
    if (wanted.current === null || player.seeking || player.readyState === player.HAVE_NOTHING) return;
    player.currentTime = wanted.current + INTO_FRAME;
    wanted.current = null;
  }

  function seek(to: number): void {
    const target = Math.max(0, Math.min(to, (video.duration ?? 0) - 1 / video.framesPerSecond));
    setTime(target);
    recovery.reset();
    if (!isAvailable) return;
    wanted.current = target;
    if (!source.transcoded) return seekInFile(element.current!);
    setState('loading');
    clearTimeout(lull.current);
    lull.current = setTimeout(() => restartAt(target), LULL_MS);
  }

  const follow = useEffectEvent((player: HTMLVideoElement) => {
    if (player.seeking || wanted.current !== null) return;
    const now = base + player.currentTime;
    if (stopAt !== null && time < stopAt && now >= stopAt - STOPPING_TIME * speed) onStop();
    else setTime(now);
  });
  // The browser lets no sound play until the person has done something on the page.
  const onRefused = useEffectEvent(({ name }: Error) => name === 'NotAllowedError' && setPlaying(false));
  useEffect(() => {
    const player = element.current;
    if (!player || state !== 'ready' || !playing) return undefined;
    player.play().catch((error: Error) => onRefused(error));
    const listening = new AbortController();
    player.addEventListener('timeupdate', () => document.hidden && follow(player), { signal: listening.signal });
    let request = requestAnimationFrame(function onFrame() {
      follow(player);
      request = requestAnimationFrame(onFrame);
    });
    return () => {
      listening.abort();
      cancelAnimationFrame(request);
      player.pause();
    };
  }, [playing, state]);

  // Each new source sets the speed back.
  useEffect(() => {
    if (element.current) Object.assign(element.current, { playbackRate: speed, volume });
  }, [speed, volume, state]);

  const changeSound = useEffectEvent(() => sound !== source.sound && restartAt(position(), needsTranscode));
  // oxlint-disable-next-line react/set-state-in-effect -- the new source starts where the element has got to
  useEffect(() => void changeSound(), [sound]);

  function fail(): void {
    setState('failed');
    setPlaying(false);
  }

  const onLost = useEffectEvent(() => recover(fail));
  useEffect(() => {
    const player = element.current;
    return player && source.transcoded && state === 'ready' && playing ? watchForLoss(player, onLost) : undefined;
  }, [playing, state, source]);

  // Dropping the source closes the connection, which is what stops FFmpeg.
  useEffect(() => {
    const player = element.current;
    return () => {
      clearTimeout(lull.current);
      recovery.reset();
      player?.removeAttribute('src');
      player?.load();
    };
  }, [recovery]);

  const attributes: VideoControl['attributes'] = {
    ref: element,
    src,
    preload: 'auto',
    onLoadedMetadata({ currentTarget: player }) {
      if (!source.transcoded && player.videoWidth === 0) restartAt(time);
      else if (!source.transcoded) seekInFile(player);
    },
    onLoadedData({ currentTarget: player }) {
      idleSince.current = Date.now();
      if (!player.seeking && wanted.current === null) setState('ready');
    },
    onSeeked({ currentTarget: player }) {
      setState('ready');
      seekInFile(player);
      // An element that came to its end has paused itself.
      if (playing && player.paused) player.play().catch(() => {});
    },
    onEnded() {
      const isEarly = source.transcoded && position() < (video.duration ?? 0) - END_SLACK;
      if (isEarly) recover(() => setPlaying(false));
      else if (wanted.current === null && element.current!.ended) onStop();
    },
    // This browser may lack a codec that Chromium has.
    onError: () => (source.transcoded ? recover(fail) : restartAt(position())),
  };

  function play(): void {
    if (playing || !isAvailable) return;
    const isStale = source.transcoded && (state === 'failed' || Date.now() - idleSince.current > LONG_PAUSE_MS);
    if (isStale) seek(position());
    else if (element.current!.ended && wanted.current === null) seek(0);
    setPlaying(true);
  }

  function pause(): void {
    if (playing) idleSince.current = Date.now();
    setPlaying(false);
  }

  return {
    attributes,
    time,
    playing,
    loading: state !== 'ready',
    transcoded: source.transcoded,
    failed: state === 'failed',
    seek,
    play,
    pause,
  };
}
