// What can be done with moments and with whole videos, wherever they are listed.
import { CalendarClock, Copy, Download, FolderOpen, Heart, ListPlus, Play, ScanSearch, StickyNote } from 'lucide-react';
import { MOST_TILES, type Tile } from '../../core/engine/contract/facts.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { MOST_MARKS, type Query } from '../../core/engine/contract/search.ts';
import { api, desktop } from '../app/bridge.ts';
import { copyText } from '../app/clipboard.ts';
import { notify } from '../app/store.ts';
import { changeDates } from '../browse/DateDialog.tsx';
import { CollectionChoices } from '../collections/CollectMenu.tsx';
import { exportSelections } from '../export/ExportDialog.tsx';
import { toggleFavourites } from '../favourites/favourites.ts';
import { writeNotes } from '../notes/NoteDialog.tsx';
import { type Playable, playInTurn } from '../player/player-store.ts';
import { useMarks } from '../search/marks.ts';
import { searchLikeFrame } from '../search/search-store.ts';
import type { Action } from './action.ts';

type Footage = ({ moments: readonly Playable[] } | { videoIds: number[] }) & {
  /** What an export of it is called. */
  title: string;
  /** What it was found by. */
  query?: Query;
};

function videosOf(footage: Footage): number[] {
  return 'videoIds' in footage ? footage.videoIds : [...new Set(footage.moments.map(({ videoId }) => videoId))];
}

async function tilesOf(videoIds: readonly number[]): Promise<Tile[]> {
  const tiles = new Map<number, Tile>();
  for (let start = 0; start < videoIds.length; start += MOST_TILES)
    for (const tile of await api.listTiles({ videoIds: videoIds.slice(start, start + MOST_TILES) }))
      tiles.set(tile.id, tile);
  return videoIds.flatMap((id) => tiles.get(id) ?? []);
}

async function momentsOf(footage: Footage): Promise<readonly Playable[]> {
  const { length } = 'moments' in footage ? footage.moments : footage.videoIds;
  if (length > LIMITS.moments)
    throw new Error(`That can be done with up to ${counted(LIMITS.moments, 'video')} at a time. Select fewer.`);
  if ('moments' in footage) return footage.moments;
  const tiles = await tilesOf(footage.videoIds);
  return tiles.map(({ id, duration }) => ({ videoId: id, start: 0, end: duration, time: duration / 2 }));
}

/** The first is the picture to search by, and the others count as results that are right. */
async function findMoreLike(footage: Footage): Promise<void> {
  const [first, ...others] = await momentsOf(footage);
  if (!first) return;
  searchLikeFrame(first.videoId, first.time);
  useMarks.setState({ right: others.slice(0, MOST_MARKS).map(({ videoId, time }) => ({ videoId, time })) });
  if (others.length > MOST_MARKS) notify(`The search goes by the first ${MOST_MARKS + 1} of those.`);
}

async function copyPaths(footage: Footage): Promise<void> {
  const videoIds = videosOf(footage);
  await copyText(tilesOf(videoIds).then((tiles) => tiles.map(({ path }) => path).join('\n')));
  notify(`Copied ${counted(videoIds.length, 'path')}.`);
}

export function footageActions(footage: Footage, favourites: ReadonlySet<number>): Action[] {
  const videoIds = videosOf(footage);
  const isOneVideo = videoIds.length === 1;
  const isOne = 'moments' in footage ? footage.moments.length === 1 : isOneVideo;
  const areFavourites = videoIds.every((id) => favourites.has(id));
  const reveal: Action = {
    label: 'Show in folder',
    icon: FolderOpen,
    isDisabled: !isOneVideo,
    run: () => desktop!.revealVideo(videoIds[0]!),
  };
  return [
    {
      label: isOne ? 'Play' : 'Play in turn',
      icon: Play,
      chord: 'p',
      run: async () => playInTurn(await momentsOf(footage), footage.query),
    },
    {
      label: 'Collect',
      icon: ListPlus,
      chord: 'c',
      look: 'labelled',
      menu: <CollectionChoices moments={() => momentsOf(footage)} />,
    },
    {
      label: areFavourites ? 'Remove from favourites' : 'Favourite',
      icon: Heart,
      chord: 'f',
      isOn: areFavourites,
      run: () => toggleFavourites(videoIds),
    },
    {
      label: 'Add a note',
      icon: StickyNote,
      chord: 'a',
      run: async () => writeNotes(await momentsOf(footage), 'moments' in footage ? 'moment' : 'video'),
    },
    {
      label: 'Export',
      icon: Download,
      chord: 'e',
      look: 'primary',
      run: async () => exportSelections(await momentsOf(footage), footage.title),
    },
    {
      label: isOne ? 'More like this' : 'More like these',
      icon: ScanSearch,
      chord: 'm',
      run: () => findMoreLike(footage),
    },
    { label: 'Change date', icon: CalendarClock, chord: 'd', run: () => changeDates(videoIds) },
    ...(desktop ? [reveal] : []),
    { label: isOneVideo ? 'Copy path' : 'Copy paths', icon: Copy, chord: 'ctrl+c', run: () => copyPaths(footage) },
  ];
}
