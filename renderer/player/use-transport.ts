// How the player moves: through the chosen stretch, round and round it, on to the next moment, or shuttled by J, K and L.
import { useEffect, useEffectEvent, useState } from 'react';
import type { Stretch } from '../../core/engine/contract/collections.ts';
import type { Playback } from '../../core/engine/contract/videos.ts';
import { usePlayer } from './player-store.ts';
import { useVideo, type VideoControl } from './use-video.ts';

interface Options {
  stretch: Stretch;
  firstTime: number;
  sound: number | undefined;
  /** Takes over at the out point, while moments are played in turn. */
  onFinished: (() => void) | undefined;
}

export interface Transport extends Pick<VideoControl, 'attributes' | 'time' | 'loading' | 'failed' | 'seek'> {
  /** Times the real speed: 0 while paused, and negative backwards. */
  motion: number;
  toggle: () => void;
  pause: () => void;
  /** From its in point to its out point. */
  playStretch: (stretch: Stretch) => void;
  /** Plays one way, and faster each time. */
  shuttle: (way: 1 | -1) => void;
}

const FASTEST_SHUTTLE = 8;
/** No browser plays backwards, so that is a seek this often. */
const REWIND_MS = 50;
/** How long a moment that cannot be played says so, before the next has its turn. */
const UNPLAYABLE_MS = 2500;

export function useTransport(video: Playback, { stretch, firstTime, sound, onFinished }: Options): Transport {
  const { loops, speed, volume, muted } = usePlayer();
  const [shuttled, setShuttled] = useState<number | null>(null);
  const [stopsAtOut, setStopsAtOut] = useState(true);
  const isRewinding = shuttled !== null && shuttled < 0;
  const forwardSpeed = shuttled === null || isRewinding ? speed : shuttled;
  const frame = 1 / video.framesPerSecond;
  const lastFrame = (video.duration ?? 0) - frame;
  const stopAt = loops || stopsAtOut || onFinished ? stretch.end : null;
  const control = useVideo(video, {
    firstTime,
    sound,
    speed: forwardSpeed,
    volume: muted ? 0 : volume,
    stopAt,
    onStop,
  });
  const { time, playing, seek } = control;
  const motion = isRewinding ? shuttled : playing ? forwardSpeed : 0;

  function pause(): void {
    setShuttled(null);
    setStopsAtOut(false);
    control.pause();
  }

  function onStop(): void {
    if (loops) return seek(stretch.start);
    pause();
    if (onFinished) onFinished();
    // A transcode would have to start again to go back a frame.
    else if (!control.transcoded) seek(stopAt !== null && time < stopAt ? stopAt - frame : lastFrame);
  }

  function play(): void {
    control.play();
    if (time > lastFrame - frame / 2) seek(stretch.start);
  }

  function playStretch({ start }: Stretch): void {
    setShuttled(null);
    setStopsAtOut(true);
    control.play();
    seek(start);
  }

  function shuttle(way: 1 | -1): void {
    setStopsAtOut(false);
    setShuttled(way * (way * motion > 0 ? Math.min(FASTEST_SHUTTLE, 2 * Math.abs(motion)) : 1));
    if (way < 0) control.pause();
    else if (!playing) play();
  }

  const rewind = useEffectEvent((seconds: number) => {
    seek(time + motion * seconds);
    if (time + motion * seconds <= 0) pause();
  });
  useEffect(() => {
    if (!isRewinding) return undefined;
    const timer = setInterval(() => rewind(REWIND_MS / 1000), REWIND_MS);
    return () => clearInterval(timer);
  }, [isRewinding]);

  const isUnplayable = control.failed || video.method === 'unavailable';
  const passOn = useEffectEvent(() => onFinished?.());
  useEffect(() => {
    if (!isUnplayable) return undefined;
    const timer = setTimeout(() => passOn(), UNPLAYABLE_MS);
    return () => clearTimeout(timer);
  }, [isUnplayable]);

  const { attributes, loading, failed } = control;
  return {
    attributes,
    time,
    loading,
    failed,
    seek,
    motion,
    toggle: motion === 0 ? play : pause,
    pause,
    playStretch,
    shuttle,
  };
}
