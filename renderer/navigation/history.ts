// Keeps the stores and the browser's history in step, so that no screen has to know about addresses.
import { create } from 'zustand';
import { notify, useApp } from '../app/store.ts';
import { closePlayer, type Playing, usePlayer } from '../player/player-store.ts';
import { useMarks } from '../search/marks.ts';
import { SEARCH_INPUT_ID, useSearch } from '../search/search-store.ts';
import { addressOf, NO_MARKS, NO_SEARCH, type View, viewAt } from './address.ts';
import { beginVisit, returnTo, storeVisits } from './past-visits.ts';
import { recall, remember } from './visit.ts';

interface Entry {
  visit: string;
  /** How many of the app's entries come before it. */
  position: number;
  /** It was added for the player, over an entry of the same visit. */
  isPlayer: boolean;
}

const FURTHEST_KEY = 'furthest';
/** A search that is typed makes one entry, and not one for each letter, unless it pauses for this long. */
const TYPING_PAUSE_MS = 1500;

export const useHistory = create(() => ({ canGoBack: false, canGoForward: false }));

let entry: Entry = { visit: '', position: -1, isPlayer: false };
let shown: View;
/** Going back takes a moment, during which the history must not be changed. */
let isLeavingPlayer = false;
let revisableUntil = 0;

function currentView(): View {
  const { screen, openId } = useApp.getState();
  const { playing } = usePlayer.getState();
  const moment = playing?.list[playing.index] ?? null;
  return { screen, openId, search: useSearch.getState(), marks: useMarks.getState(), moment };
}

/** Sorting, grouping, marks and the player change a visit, and anything else begins another. */
function placeOf(view: View): string {
  const { text, like, filters } = view.search;
  return addressOf({
    ...view,
    search: { ...NO_SEARCH, text: text.trim(), like, filters },
    marks: NO_MARKS,
    moment: null,
  });
}

function write(how: 'pushState' | 'replaceState', next: Entry, view: View): void {
  history[how](next, '', addressOf(view));
  entry = next;
  shown = view;
  if (how === 'pushState') sessionStorage.setItem(FURTHEST_KEY, String(entry.position));
  const furthest = Number(sessionStorage.getItem(FURTHEST_KEY));
  useHistory.setState({ canGoBack: entry.position > 0, canGoForward: entry.position < furthest });
}

/** What is typed next is another search, and no longer a part of this one. */
export function finishTyping(): void {
  revisableUntil = 0;
}

function recordNewPlace(view: View): void {
  const withOldText = { ...view, search: { ...view.search, text: shown.search.text } };
  const isTyped = document.activeElement?.id === SEARCH_INPUT_ID && placeOf(withOldText) === placeOf(shown);
  const isRevising = isTyped && performance.now() < revisableUntil;
  revisableUntil = isTyped ? performance.now() + TYPING_PAUSE_MS : 0;
  const resume = view.screen !== shown.screen || view.openId !== shown.openId;
  const visit = beginVisit(placeOf(view), { resume, replace: isRevising });
  if (isRevising || entry.isPlayer) write('replaceState', { ...entry, visit, isPlayer: false }, view);
  else write('pushState', { visit, position: entry.position + 1, isPlayer: false }, view);
}

/** Writes down what the user has done. */
function record(): void {
  const view = currentView();
  if (isLeavingPlayer || addressOf(view) === addressOf(shown)) return;
  if (placeOf(view) !== placeOf(shown)) recordNewPlace(view);
  else if (view.moment && !shown.moment)
    write('pushState', { ...entry, position: entry.position + 1, isPlayer: true }, view);
  else if (!view.moment && entry.isPlayer) {
    isLeavingPlayer = true;
    history.back();
  } else write('replaceState', entry, view);
  if (view.moment) remember('playing', usePlayer.getState().playing);
}

function showView({ screen, openId, search, marks, moment }: View): void {
  useApp.setState({ screen, openId });
  if (screen === 'search') {
    useSearch.setState(search);
    useMarks.setState(marks);
  }
  if (!moment) closePlayer();
  else usePlayer.setState({ playing: recall<Playing>('playing') ?? { list: [moment], index: 0 } });
}

/** Shows what the address says. An entry that the app did not write is one that was typed, or the first. */
function follow(): void {
  const { view, ignored } = viewAt(location.hash);
  const known = history.state as Entry | null;
  if (isLeavingPlayer && known) {
    isLeavingPlayer = false;
    write('replaceState', known, view);
    return record();
  }
  const next = known ?? { visit: crypto.randomUUID(), position: entry.position + 1, isPlayer: false };
  if (!known) sessionStorage.setItem(FURTHEST_KEY, String(next.position));
  finishTyping();
  returnTo(next.visit, placeOf(view));
  showView(view);
  write('replaceState', next, currentView());
  if (ignored.length > 0) notify(`Part of that address makes no sense, and was left out: ${ignored.join(', ')}.`, true);
}

export function goBack(): void {
  if (useHistory.getState().canGoBack) history.back();
}

export function goForward(): void {
  history.forward();
}

export function followHistory(): void {
  follow();
  addEventListener('popstate', follow);
  addEventListener('pagehide', storeVisits);
  // One action may change several stores, and makes one entry.
  for (const store of [useApp, useSearch, useMarks, usePlayer]) store.subscribe(() => queueMicrotask(record));
}
