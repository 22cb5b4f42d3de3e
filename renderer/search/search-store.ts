// The search that is being made. It outlasts a visit to another screen.
import { create } from 'zustand';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { Filters } from '../../core/engine/contract/search.ts';
import { api, mediaUrl } from '../app/bridge.ts';
import { change } from '../app/queries.ts';
import { attempt, show } from '../app/store.ts';
import { NO_SEARCH, type SearchView } from '../navigation/address.ts';

export const SEARCH_INPUT_ID = 'search-input';

export const useSearch = create<SearchView>(() => NO_SEARCH);

/** The last picture that was searched by. The engine keeps no copy to show. */
let lastPicture: { pictureId: string; preview: string } | undefined;

/** The address of a picture that shows it, if there still is one. */
export function previewOf(like: NonNullable<SearchView['like']>): string | null {
  if ('videoId' in like) return mediaUrl(mediaPaths.preview(like.videoId, like.time));
  return like.pictureId === lastPicture?.pictureId ? lastPicture.preview : null;
}

export function focusSearch(): void {
  show('search');
  requestAnimationFrame(() => document.querySelector<HTMLInputElement>(`#${SEARCH_INPUT_ID}`)?.select());
}

/** A filter that is set to undefined is taken away. */
export function setFilters(changes: Filters): void {
  const entries = Object.entries({ ...useSearch.getState().filters, ...changes }).filter(
    ([, value]) => value !== undefined,
  );
  useSearch.setState({ filters: Object.fromEntries(entries.toSorted(([a], [b]) => a.localeCompare(b))) });
}

export function searchInVideo(videoId: number, videoName: string): void {
  useSearch.setState({ filters: { videoId }, videoName });
  focusSearch();
}

export function searchLikeFrame(videoId: number, time: number): void {
  useSearch.setState({ text: '', like: { videoId, time } });
  show('search');
}

export async function searchByPicture(file: File): Promise<void> {
  if (file.size > LIMITS.pictureBytes)
    throw new Error(`“${file.name}” is over the limit of ${LIMITS.pictureBytes / 2 ** 20} MB. Use a smaller picture.`);
  const preview = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('loadend', () => (reader.error ? reject(reader.error) : resolve(reader.result as string)));
    reader.readAsDataURL(file);
  });
  const like = await api.addPicture({ base64: preview.slice(preview.indexOf(',') + 1) });
  lastPicture = { ...like, preview };
  useSearch.setState({ like });
  show('search');
}

export function choosePicture(): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: 'image/jpeg,image/png,image/webp',
  });
  input.addEventListener('change', () => input.files?.[0] && attempt(searchByPicture(input.files[0])));
  input.click();
}

/** A search counts as recent once it has been entered or one of its results opened, not at every key. */
export function rememberSearch(saved?: boolean): void {
  const { text, filters } = useSearch.getState();
  if (text.trim()) change('listSearches', api.rememberSearch({ text, filters, saved }));
}
