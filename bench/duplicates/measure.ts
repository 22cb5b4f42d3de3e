// How many copies are found, how many videos are wrongly taken for copies, and what that costs beside indexing.
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { DuplicateGroup } from '../../core/engine/contract/duplicates.ts';
import { openEngine } from '../../core/engine/engine.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { cacheKey, cachePath, inScratchFolder } from '../cache.ts';
import { log } from '../log.ts';
import { addWithCopies, cutEvenly, ORIGINAL, WAYS } from './footage.ts';

/** The shared footage that was shot from a fixed camera. */
const STILL_CAMERAS = ['people_in_room.mp4', 'cars_from_above.mp4', 'water_bottles.mp4'];
const STRETCH_SECONDS = 5;
/** Each stretch of the second cut shares four of its five seconds with one of the first. */
const STARTS = [0, 1];

/** Two of the shared files are the same test pattern, frame for frame, in different codecs. */
const ALIASES: Record<string, string> = { xdcam_1440x1080i_anamorphic_testpattern: 'prores422_proxy_testpattern' };

function recordingAt(path: string): string {
  const folder = basename(dirname(path));
  return ALIASES[folder] ?? folder;
}

const stemOf = (path: string): string => basename(path, extname(path));

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}

async function makeFootage(real: string): Promise<string> {
  const sources = (await filesUnder(real)).filter((path) => extname(path) !== '.tsv');
  const folder = cachePath(`duplicates-${cacheKey(JSON.stringify([WAYS, STARTS, STRETCH_SECONDS]), ...sources)}`);
  if (existsSync(folder)) return folder;
  const ffmpeg = await findFfmpeg();
  const unfinished = `${folder}.tmp`;
  // Other footage may have none from a fixed camera.
  await mkdir(join(unfinished, 'stretches'), { recursive: true });
  for (const source of sources) {
    log(`Copying ${basename(source)}`);
    await addWithCopies(ffmpeg, source, join(unfinished, 'whole', stemOf(source)), Object.keys(WAYS));
    for (const start of STILL_CAMERAS.includes(basename(source)) ? STARTS : []) {
      const cut = join(unfinished, 'cut');
      for (const stretch of await cutEvenly(ffmpeg, source, cut, { start, seconds: STRETCH_SECONDS }))
        await addWithCopies(ffmpeg, stretch, join(unfinished, 'stretches', stemOf(stretch)), ['messenger.mp4']);
      await rm(cut, { recursive: true });
    }
  }
  await rename(unfinished, folder);
  return folder;
}

export interface Score {
  copies: number;
  /** In one group with their original. */
  found: number;
  missed: string[];
  /** Groups that hold more than one recording. */
  falseGroups: string[][];
  /** Groups that hold their original, and name another video as the best. */
  originalNotBest: string[];
}

export async function scoreOf(folder: string, groups: readonly DuplicateGroup[]): Promise<Score> {
  const nameOf = (path: string): string => `${basename(dirname(path))}/${basename(path)}`;
  const isOriginal = (path: string): boolean => stemOf(path) === ORIGINAL;
  const listed = groups
    .map(({ files }) => files.map(({ path }) => path))
    .filter((paths) => paths.some((path) => path.startsWith(folder)));
  const withOriginal = listed.filter((paths) => paths.some(isOriginal));
  const found = new Set(withOriginal.flat());
  const copies = (await filesUnder(folder)).filter((path) => !isOriginal(path));
  const missed = copies.filter((path) => !found.has(path));
  return {
    copies: copies.length,
    found: copies.length - missed.length,
    missed: missed.map(nameOf),
    falseGroups: listed.filter((paths) => new Set(paths.map(recordingAt)).size > 1).map((paths) => paths.map(nameOf)),
    originalNotBest: withOriginal.filter(([best]) => !isOriginal(best!)).map(([best]) => nameOf(best!)),
  };
}

async function secondsFor(work: Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work;
  return (performance.now() - began) / 1000;
}

async function measureIn(library: string, footage: string, model: string): Promise<object> {
  const engine = await openEngine({ library, model });
  try {
    log('Indexing');
    const indexing = await secondsFor(engine.api.index({ paths: [footage], without: ['speech'] }));
    log('Comparing');
    const comparing = await secondsFor(engine.api.findDuplicates());
    const { groups } = await engine.api.listDuplicates();
    return {
      whole: await scoreOf(join(footage, 'whole'), groups),
      stretches: await scoreOf(join(footage, 'stretches'), groups),
      seconds: { indexing, comparing },
    };
  } finally {
    await engine.close();
  }
}

export async function measureDuplicates(real: string, model: string): Promise<object> {
  const footage = await makeFootage(real);
  return inScratchFolder((library) => measureIn(library, footage, model));
}
