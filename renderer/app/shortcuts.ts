// The ways in from outside any one screen: keys, the desktop's menu, and files that are dropped or pasted.
import { useEffect, useState } from 'react';
import type { MenuCommand } from '../../core/engine/contract/bridge.ts';
import { addFolders } from '../library/add-folders.tsx';
import { closePlayer } from '../player/player-store.ts';
import { choosePicture, focusSearch, searchByPicture } from '../search/search-store.ts';
import { api, desktop } from './bridge.ts';
import { attempt, notify, type Screen, show } from './store.ts';
import { redo, undo } from './undo.ts';

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof HTMLInputElement && !['range', 'checkbox', 'radio'].includes(target.type);
}

function runMenuCommand(command: MenuCommand): void {
  closePlayer();
  if (command === 'add-folder') attempt(addFolders());
  else if (command === 'search-by-picture') choosePicture();
  else if (command === 'show-search') focusSearch();
  else show(command.replace('show-', '') as Screen);
}

function takeFiles(files: File[]): void {
  const picture = files.find(({ type }) => type.startsWith('image/'));
  if (picture && files.length === 1) attempt(searchByPicture(picture));
  else if (!desktop) notify('A browser does not tell where dropped files are. Use “Add folder” instead.', true);
  else
    attempt(api.addPaths({ paths: files.map((file) => desktop!.pathOfDroppedFile(file)) }).then(() => show('library')));
}

/** Returns whether files are being dragged over the window. */
export function useShortcuts(): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const on = <Name extends keyof WindowEventMap>(name: Name, listener: (event: WindowEventMap[Name]) => void): void =>
      window.addEventListener(name, listener, { signal: stop.signal });
    // A clip that is being dragged out of the player passes over the window too.
    const inDialog = (): boolean => document.querySelector('[role=dialog]') !== null;
    on('keydown', (event) => {
      if (event.key !== '/' || isTyping(event) || inDialog()) return;
      event.preventDefault();
      focusSearch();
    });
    on('keydown', (event) => {
      if (event.key.toLowerCase() !== 'z' || !(event.ctrlKey || event.metaKey) || isTyping(event)) return;
      event.preventDefault();
      if (event.shiftKey) redo();
      else undo();
    });
    on('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(!inDialog());
    });
    on('dragleave', (event) => event.relatedTarget === null && setDragging(false));
    on('drop', (event) => {
      event.preventDefault();
      setDragging(false);
      if (event.dataTransfer?.files.length && !inDialog()) takeFiles([...event.dataTransfer.files]);
    });
    on(
      'paste',
      ({ clipboardData }) => clipboardData?.files[0]?.type.startsWith('image/') && takeFiles([clipboardData.files[0]]),
    );
    const leaveMenu = desktop?.onMenuCommand(runMenuCommand);
    return () => {
      stop.abort();
      leaveMenu?.();
    };
  }, []);
  return dragging;
}
