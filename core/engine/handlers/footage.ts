// Adding and listing footage.
import { resolve } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { withSeparator } from '../../base/paths.ts';
import { inGroups } from '../../base/slices.ts';
import { requireSupportedSystem } from '../../base/system.ts';
import { truePaths } from '../../base/true-path.ts';
import { framesPerSecond } from '../../base/video-info.ts';
import { presumedVolume } from '../../drives/mount-points.ts';
import { driveUnder } from '../../library/drives.ts';
import { filesOf } from '../../library/files.ts';
import { passedOverByKind } from '../../library/passed-over.ts';
import { clearFailures } from '../../library/progress.ts';
import { addRoot, allowDownloads, listRoots } from '../../library/roots.ts';
import { clearTrackFailures, trackFailures } from '../../library/tracks.ts';
import { infoOf, videoById, videosByIds } from '../../library/videos.ts';
import { directType } from '../../media/playback.ts';
import type { Folder, Video } from '../contract/videos.ts';
import { describeVideo, exists, notInLibrary } from '../scan/presence.ts';
import { describeShelf } from '../scan/shelf.ts';
import type { Workspace } from '../workspace.ts';
import { indexPaths } from './index-paths.ts';
import type { Handlers } from './types.ts';

type Names =
  | 'addPaths'
  | 'index'
  | 'indexFirst'
  | 'chooseTracks'
  | 'rescan'
  | 'pause'
  | 'resume'
  | 'retry'
  | 'listFolders'
  | 'listDrives'
  | 'listPassedOver'
  | 'listVideos'
  | 'playback';

const DESCRIBED_AT_ONCE = 200;
const PASSED_OVER_LISTED = 100;

async function failedIds({ library: { database }, lookups }: Workspace): Promise<number[]> {
  const { ids: inPictures } = await lookups.run('findVideoIds', { state: 'failed' });
  return [...new Set([...inPictures, ...trackFailures(database).map(({ videoId }) => videoId)])];
}

async function describeFolder(
  { library: { database }, lookups }: Workspace,
  { path, problems }: Pick<Folder, 'path' | 'problems'>,
): Promise<Folder> {
  const totals = await lookups.run('totalsByState', path);
  const count = (...states: string[]): number =>
    totals.filter(({ state }) => states.includes(state)).reduce((sum, { videos }) => sum + videos, 0);
  const videos = totals.reduce((sum, total) => sum + total.videos, 0);
  // An empty mount point is there, and its footage is not.
  const online = (videos === 0 || count('offline') < videos) && (await exists(path));
  const drive = (driveUnder(database, path) ?? presumedVolume(withSeparator(path)))?.name ?? null;
  return { path, online, drive, videos, ready: count('ready'), failed: count('failed'), problems };
}

export function footageHandlers(workspace: Workspace): Handlers<Names> {
  const { library, scheduler, scanner, tracks, safeguard, host } = workspace;
  const { database } = library;
  return {
    async addPaths({ paths: given, download }) {
      requireSupportedSystem();
      const paths = await truePaths(given);
      for (const path of paths) {
        if (!(await exists(path)))
          throw new ReelseekError(
            'not-found',
            `Could not add "${path}": it does not exist. Check the path, and that its drive is connected.`,
          );
      }
      for (const path of paths) addRoot(database, path);
      for (const path of download ? paths : []) allowDownloads(database, path);
      host.onChange(true);
      workspace.scanInBackground(paths);
    },

    async index({ paths, fps, download, ...choice }) {
      requireSupportedSystem();
      if (await tracks.choose(choice)) await safeguard.renew();
      const absolute = await truePaths(paths);
      for (const path of download ? absolute : []) allowDownloads(database, path);
      return indexPaths(workspace, absolute, fps === 'all' ? Infinity : fps);
    },

    indexFirst: async ({ path }) => scheduler.favour((await truePaths([path]))[0]!),

    async chooseTracks(choice) {
      if (await tracks.choose(choice)) await safeguard.renew();
      host.onChange(true);
      if (host.background) workspace.enqueue();
      else scheduler.pump();
    },

    rescan: () => workspace.scanInBackground(listRoots(database).map(({ path }) => path)),
    pause: () => scheduler.pause(),
    resume: () => scheduler.resume(),

    async retry({ videoId }) {
      const ids = videoId ? [videoId] : await failedIds(workspace);
      const paths = ids.flatMap((id) => filesOf(database, id)).map(({ path }) => path);
      await database.writeInSlices(ids, (id) => {
        for (const store of library.stores) clearFailures(database, store, [id]);
        clearTrackFailures(database, id);
      });
      host.onChange(true);
      await scanner.scan(paths, {
        patient: false,
        suspect: new Set(paths),
        onVideos: (found) => workspace.enqueue(found),
      });
    },

    listFolders: () => Promise.all(listRoots(database).map((root) => describeFolder(workspace, root))),

    listDrives: () => describeShelf(database),

    listPassedOver: () => passedOverByKind(database, PASSED_OVER_LISTED),

    async listVideos(query) {
      const under = query.under && resolve(query.under);
      const { ids, total } = await workspace.lookups.run('findVideoIds', { ...query, under });
      const videos: Video[] = [];
      for (const group of inGroups(ids, DESCRIBED_AT_ONCE)) {
        const records = videosByIds(database, group);
        videos.push(...(await Promise.all(records.map((record) => describeVideo(library, record, under)))));
      }
      return { videos, total };
    },

    async playback({ videoId }) {
      const [record, info] = [videoById(database, videoId), infoOf(database, videoId)];
      if (!record || !info) throw notInLibrary();
      const video = await describeVideo(library, record);
      const method = video.state === 'offline' ? 'unavailable' : directType(info) ? 'direct' : 'transcode';
      return { ...video, framesPerSecond: framesPerSecond(info), method };
    },
  };
}
