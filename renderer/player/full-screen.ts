// The whole page fills the screen, and not the player alone, since menus and dialogs are drawn outside it.
import { useSyncExternalStore } from 'react';
import { attempt } from '../app/store.ts';

export const isFullScreen = (): boolean => document.fullscreenElement !== null;

function subscribe(listener: () => void): () => void {
  document.addEventListener('fullscreenchange', listener);
  return () => document.removeEventListener('fullscreenchange', listener);
}

export function useFullScreen(): boolean {
  return useSyncExternalStore(subscribe, isFullScreen);
}

export function leaveFullScreen(): void {
  if (isFullScreen()) attempt(document.exitFullscreen());
}

export function toggleFullScreen(): void {
  if (isFullScreen()) leaveFullScreen();
  else attempt(document.documentElement.requestFullscreen());
}
