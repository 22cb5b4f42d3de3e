// The latest visits. They are kept for as long as the tab or the window is, and never reach the library.
import { useVisit, type Visit } from './visit.ts';

interface PastVisit extends Visit {
  /** Its address, without the details that may change during a visit. */
  place: string;
}

const STORAGE_KEY = 'visits';
/** Browsers keep about as many entries of history. */
const KEPT = 50;

/** The latest first. */
let past = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]') as PastVisit[];
let currentPlace: string | null = null;

function putAside(): void {
  if (currentPlace === null) return;
  const visit = { ...useVisit.getState(), place: currentPlace };
  past = [visit, ...past.filter(({ id }) => id !== visit.id)].slice(0, KEPT);
}

/** A visit that has been forgotten starts afresh. */
export function returnTo(id: string, place: string): void {
  putAside();
  currentPlace = place;
  useVisit.setState({ id, values: past.find((visit) => visit.id === id)?.values ?? {} });
}

/** With `resume`, it starts where the last visit to that place left off. With `replace`, the present one is forgotten. */
export function beginVisit(place: string, { resume = false, replace = false } = {}): string {
  if (!replace) putAside();
  currentPlace = place;
  const earlier = resume ? past.find((visit) => visit.place === place) : undefined;
  useVisit.setState({ id: crypto.randomUUID(), values: earlier?.values ?? {} });
  return useVisit.getState().id;
}

/** For a reload. The storage is small, so the oldest visits are left out until the rest fit. */
export function storeVisits(): void {
  putAside();
  for (let count = past.length; count > 0; count = Math.floor(count / 2)) {
    try {
      return sessionStorage.setItem(STORAGE_KEY, JSON.stringify(past.slice(0, count)));
    } catch {
      sessionStorage.removeItem(STORAGE_KEY);
    }
  }
}
