// A tree of small files that stand in for a family's videos, and one real clip for what has to decode.
import { existsSync, mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DAY_MS } from '../../core/base/shot-date.ts';
import { fingerprint } from '../../core/library/fingerprint.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { run } from '../../core/media/process.ts';
import { cachePath } from '../cache.ts';

export interface StandIn {
  path: string;
  size: number;
  modifiedAt: number;
  fingerprint: string;
}

export interface Footage {
  /** The folders that are added to the library. Each holds some years, and each year its outings. */
  roots: string[];
  files: StandIn[];
  clip: string;
}

export const VIDEOS_PER_OUTING = 16;
const YEARS = 25;
const ROOTS = 5;
const OCCASIONS = ['Birthday', 'Holiday', 'Hike', 'Wedding', 'Garden', 'Concert', 'Café'];

async function writeStandIn(roots: string[], video: number, videos: number): Promise<StandIn> {
  const date = new Date(Date.UTC(2000, 0, 2) + 1000 * Math.round(((video / videos) * YEARS * 365 * DAY_MS) / 1000));
  const outing = Math.floor(video / VIDEOS_PER_OUTING);
  const folder = join(String(date.getUTCFullYear()), `${OCCASIONS[outing % OCCASIONS.length]} ${outing}`);
  const path = join(roots[Math.floor((ROOTS * video) / videos)]!, folder, `IMG_${video}.MOV`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, String(video));
  utimesSync(path, date, date);
  return { path, size: statSync(path).size, modifiedAt: date.getTime(), fingerprint: await fingerprint(path) };
}

export async function cachedFootage(videos: number): Promise<Footage> {
  const folder = cachePath(`stalls-footage-${videos}`);
  const listing = join(folder, 'listing.json');
  const roots = Array.from({ length: ROOTS }, (_, root) => join(folder, `Archive ${root}`));
  if ([listing, ...roots].every(existsSync)) return JSON.parse(readFileSync(listing, 'utf8')) as Footage;
  const files: StandIn[] = [];
  for (let video = 0; video < videos; video++) files.push(await writeStandIn(roots, video, videos));
  const clip = join(folder, 'clip.mp4');
  const ffmpeg = await findFfmpeg();
  await run(ffmpeg.path, ['-y', '-f', 'lavfi', '-i', 'testsrc2=duration=4', '-pix_fmt', 'yuv420p', clip], ffmpeg);
  const footage = { roots, files, clip };
  writeFileSync(listing, JSON.stringify(footage));
  return footage;
}
