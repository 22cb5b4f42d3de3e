// The whole page fills the screen, and not the player alone, since menus and dialogs are drawn outside it.
import { useEffect, useState, useSyncExternalStore } from 'react';
import { attempt } from '../app/store.ts';

const RESTING_MS = 2000;

export const isFullScreen = (): boolean => document.fullscreenElement !== null;

function subscribe(listener: () => void): () => void {
  document.addEventListener('fullscreenchange', listener);
  return () => document.removeEventListener('fullscreenchange', listener);
}

export function useFullScreen(): boolean {
  return useSyncExternalStore(subscribe, isFullScreen);
}

/** Whether the page fills the screen and the pointer has not moved for a while. */
export function usePointerAtRest(): boolean {
  const fillsScreen = useFullScreen();
  const [isAtRest, setAtRest] = useState(true);
  useEffect(() => {
    if (!fillsScreen) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onMove = (): void => {
      setAtRest(false);
      clearTimeout(timer);
      timer = setTimeout(() => setAtRest(true), RESTING_MS);
    };
    addEventListener('pointermove', onMove);
    return () => removeEventListener('pointermove', onMove);
  }, [fillsScreen]);
  return fillsScreen && isAtRest;
}

export function leaveFullScreen(): void {
  if (isFullScreen()) attempt(document.exitFullscreen());
}

export function toggleFullScreen(): void {
  if (isFullScreen()) leaveFullScreen();
  else attempt(document.documentElement.requestFullscreen());
}
