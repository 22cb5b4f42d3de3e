// Makes the footage that indexing is timed on. A short stretch is made once, and then repeated without re-encoding.
import { existsSync } from 'node:fs';
import { appendFile, copyFile, mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { Ffmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { run } from '../../core/media/process.ts';
import { cacheKey, cachePath } from '../cache.ts';
import { log } from '../log.ts';

export interface Recipe {
  extension: string;
  /** A camera's own stream in the folder of real footage. It is used where it exists. */
  real?: string;
  /** Otherwise this much is encoded, at this size, with the encoder's defaults but for `codec`. */
  seconds: number;
  size: string;
  codec: string[];
  /** In place of the real scene that is scaled to `size`. */
  source?: string;
}

export interface Studio {
  ffmpeg: Ffmpeg;
  /** The folder of real footage. It need not exist. */
  real: string;
}

const SCENE = join('content', 'dog_and_woman.mp4');
/** A pan across a detailed scene with things moving in it. */
const MADE_SCENE = "testsrc2=s=1600x900:r=30,crop=1280:720:'(iw-ow)*(1+sin(t))/2':'(ih-oh)*(1+cos(0.7*t))/2'";
/** Three crops take turns. Frames about a second apart then never have the same. */
const SHIFTS = { rows: [0, 8, 16], everySeconds: 0.7, turns: 12 };

async function made({ ffmpeg }: Studio, extension: string, args: string[]): Promise<string> {
  const name = `footage-${cacheKey(...args)}`;
  const [path, unfinished] = [cachePath(name + extension), cachePath(`${name}.tmp${extension}`)];
  if (existsSync(path)) return path;
  log('Making footage');
  const command = ['-loglevel', 'level+error', '-y', ...args, unfinished];
  const { ok, errors } = await run(ffmpeg.path, command, { stallSeconds: 3600 });
  if (!ok) throw new Error(`Could not make the footage: ${errors.join(' ')}`);
  await rename(unfinished, path);
  return path;
}

export function isReal({ real: folder }: Studio, { real }: Recipe): boolean {
  return real !== undefined && existsSync(join(folder, real));
}

function encoded(studio: Studio, { extension, seconds, size, codec, source }: Recipe): Promise<string> {
  const scene = join(studio.real, SCENE);
  const input =
    !source && existsSync(scene) ? ['-stream_loop', '1', '-i', scene] : ['-f', 'lavfi', '-i', source ?? MADE_SCENE];
  // Scaling up leaves no fine detail, so a sensor's noise is added.
  const filters = source ? 'format=yuv420p' : `setpts=N/30/TB,fps=30,scale=${size},setsar=1,noise=alls=6:allf=t`;
  return made(studio, extension, [...input, '-an', '-t', String(seconds), '-vf', filters, ...codec]);
}

/**
 * A stream with one keyframe would show the same picture in every loop, and the model would be spared. So the picture is
 * moved up and down, by a crop in the stream's headers that leaves its decoding as it was.
 */
async function withShifts(studio: Studio, stretch: string, extension: string): Promise<string> {
  const { codec } = await probe(studio.ffmpeg, stretch);
  const variants: string[] = [];
  for (const top of SHIFTS.rows) {
    const headers = `${codec}_mp4toannexb,${codec}_metadata=crop_top=${top}:crop_bottom=${SHIFTS.rows.at(-1)! - top}`;
    variants.push(await made(studio, '.ts', ['-i', stretch, '-map', '0:v:0', '-c', 'copy', '-bsf:v', headers]));
  }
  const { duration } = await probe(studio.ffmpeg, variants[0]!);
  const loops = Array.from({ length: Math.round((SHIFTS.turns * SHIFTS.everySeconds) / duration) }, (_, loop) => {
    const variant = variants[Math.floor((loop * duration) / SHIFTS.everySeconds) % variants.length]!;
    return `file ${basename(variant)}\nduration ${duration}\n`;
  });
  const list = cachePath(`loop-${cacheKey(...loops)}.txt`);
  await writeFile(list, loops.join(''));
  return made(studio, extension, ['-f', 'concat', '-i', list, '-c', 'copy']);
}

export async function footageOf(studio: Studio, recipe: Recipe, seconds: number): Promise<string> {
  const { extension } = recipe;
  const original = isReal(studio, recipe) ? join(studio.real, recipe.real!) : await encoded(studio, recipe);
  const isShort = (await probe(studio.ffmpeg, original)).duration < 1.5;
  const stretch = isShort ? await withShifts(studio, original, extension) : original;
  const loops = String(Math.ceil(seconds / (await probe(studio.ffmpeg, stretch)).duration) - 1);
  const copy = ['-map', '0:v:0', '-t', String(seconds), '-c', 'copy'];
  return made(studio, extension, ['-stream_loop', loops, '-i', stretch, ...copy]);
}

/** The same picture stream with sound: the recordings in a folder, one after another, for as long as the video lasts. */
export async function withSpeech(studio: Studio, video: string, recordings: string): Promise<string> {
  const names = (await readdir(recordings)).filter((name) => name.endsWith('.flac')).sort();
  const inputs = names.flatMap((name) => ['-i', join(recordings, name)]);
  const speech = await made(studio, '.flac', [...inputs, '-filter_complex', `concat=n=${names.length}:v=0:a=1`]);
  const { duration } = await probe(studio.ffmpeg, video);
  const streams = [
    '-map',
    '0:v:0',
    '-map',
    '1:a:0',
    '-c:v',
    'copy',
    '-ar',
    '48000',
    '-ac',
    '2',
    '-t',
    String(duration),
  ];
  return made(studio, extname(video), ['-i', video, '-stream_loop', '-1', '-i', speech, ...streams]);
}

/** Copies that each end in other padding, so that none is taken for a copy of the others. They are kept too. */
export async function distinctCopies(clip: string, count: number): Promise<string> {
  const folder = cachePath(`copies-${cacheKey(clip, String(count))}`);
  if (existsSync(folder)) return folder;
  await mkdir(`${folder}.tmp`, { recursive: true });
  for (let at = 0; at < count; at++) {
    const path = join(`${folder}.tmp`, `${at}${extname(clip)}`);
    await copyFile(clip, path);
    await appendFile(path, `\0\0\0\x10free${String(at).padStart(8, '0')}`);
  }
  await rename(`${folder}.tmp`, folder);
  return folder;
}
