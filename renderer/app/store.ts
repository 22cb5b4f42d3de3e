// What the whole app shares: the screen, the engine's status, notices and the dialog that is open.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Status } from '../../core/engine/contract/status.ts';
import type { Screen } from '../navigation/address.ts';
import { api, bridge } from './bridge.ts';
import { useConnection, watchConnection } from './connection.ts';

export type { Screen };

export interface Notice {
  text: string;
  isError: boolean;
  action?: { label: string; run: () => void };
}

interface AppState {
  screen: Screen;
  /** The person or the collection that the screen has open. */
  openId: number | null;
  status: Status | null;
  /** The status's revision, a little behind, so that lists are not fetched again for every stored span. */
  revision: number;
  notice: Notice | null;
  dialogs: { id: number; content: ReactNode }[];
}

const REVISION_MS = 1200;
const STREAM_OPEN_MS = 1000;

export const useApp = create<AppState>(() => ({
  screen: 'search',
  openId: null,
  status: null,
  revision: 0,
  notice: null,
  dialogs: [],
}));

/** For components that are shown only once the first status has come. */
export function useStatus<Part>(select: (status: Status) => Part): Part {
  return useApp((state) => select(state.status!));
}

export function show(screen: Screen, openId: number | null = null): void {
  useApp.setState({ screen, openId });
}

export function notify(text: string, isError = false, action?: Notice['action']): void {
  useApp.setState({ notice: { text, isError, action } });
}

/** Starts work whose failure is shown to the user. */
export function attempt(work: Promise<unknown>): void {
  // A lost engine has a notice of its own, which goes when it is back.
  work.catch((error: Error) => useConnection.getState() === 'lost' || notify(error.message, true));
}

let nextDialog = 0;

/** Shows a dialog, and settles with what it is closed with. */
export function ask<Answer>(render: (close: (answer: Answer) => void) => ReactNode): Promise<Answer> {
  const id = nextDialog++;
  return new Promise((settle) => {
    const content = render((answer) => {
      useApp.setState(({ dialogs }) => ({ dialogs: dialogs.filter((dialog) => dialog.id !== id) }));
      settle(answer);
    });
    useApp.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, content }] }));
  });
}

/** `onReturn` is called when the engine answers again after a silence. */
export function followEngine(onReturn: () => void): void {
  let revisedAt = 0;
  const take = (status: Status): void => {
    const due =
      status.indexing.state === 'idle' || status.indexing.state === 'paused' || Date.now() - revisedAt > REVISION_MS;
    if (due) revisedAt = Date.now();
    useApp.setState(due ? { status, revision: status.revision } : { status });
  };
  bridge.subscribe((event) => event.type === 'status' && take(event.status));
  // Events are missed before their stream opens, and while a browser keeps the tab asleep.
  const refresh = (): void => attempt(api.status().then(take));
  refresh();
  setTimeout(refresh, STREAM_OPEN_MS);
  window.addEventListener('focus', refresh);
  watchConnection(bridge, () => {
    refresh();
    onReturn();
  });
}
