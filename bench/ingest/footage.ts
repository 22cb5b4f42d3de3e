// Makes the footage that ingest is timed on. A short stretch is encoded once, and then repeated without re-encoding.
import { existsSync } from 'node:fs';
import { appendFile, copyFile, mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ffmpeg } from '../../core/media/find.ts';
import { run } from '../../core/media/process.ts';
import { cacheKey, cachePath } from '../cache.ts';
import { log } from '../log.ts';

interface Recipe {
  /** The length that is encoded. */
  seconds: number;
  source: string;
  codec: string[];
}

/** A pan across a detailed scene with things moving in it, and a sensor's noise. */
const moving = (width: number, height: number): string =>
  `testsrc2=s=${1.25 * width}x${1.25 * height}:r=30,crop=${width}:${height}:'(iw-ow)*(1+sin(t))/2':'(ih-oh)*(1+cos(0.7*t))/2',noise=alls=14:allf=t`;

/** No look-ahead, as in a phone's own encoder. */
const h264 = (keyframes: number, megabits = 16): string[] => [
  '-c:v',
  'libx264',
  '-preset',
  'veryfast',
  '-b:v',
  `${megabits}M`,
  '-maxrate',
  `${1.2 * megabits}M`,
  '-bufsize',
  `${megabits}M`,
  '-g',
  String(keyframes),
  '-sc_threshold',
  '0',
  '-mbtree',
  '0',
];

export const RECIPES = {
  /** Keyframes of about twice the mean frame's size. Cameras write them from about one to six times as large. */
  phone: { seconds: 10, source: moving(1920, 1080), codec: [...h264(30), '-x264-params', 'ipratio=1'] },
  /** Over four times the mean. */
  heavy: { seconds: 10, source: moving(1920, 1080), codec: h264(30) },
  sparse: { seconds: 10, source: moving(1920, 1080), codec: h264(300) },
  hevc: {
    seconds: 3,
    source: moving(3840, 2160),
    codec: [
      '-c:v',
      'libx265',
      '-preset',
      'ultrafast',
      '-b:v',
      '45M',
      '-x265-params',
      'keyint=30:open-gop=0:log-level=error',
    ],
  },
  /** A still, noisy scene. For two seconds of each minute a small thing is in it. */
  camera: {
    seconds: 60,
    source:
      "smptehdbars=s=1280x720:r=15,noise=alls=10:allf=t,drawbox=600:600:24:24:red:fill:enable='between(t,31.3,33.3)'",
    codec: h264(30, 2),
  },
} satisfies Record<string, Recipe>;

async function made(ffmpeg: Ffmpeg, args: string[]): Promise<string> {
  const path = cachePath(`footage-${cacheKey(...args)}.mp4`);
  if (existsSync(path)) return path;
  log('Making footage');
  const { ok, errors } = await run(
    ffmpeg.path,
    ['-loglevel', 'level+error', '-y', ...args, '-f', 'mp4', `${path}.tmp`],
    { stallSeconds: 3600 },
  );
  if (!ok) throw new Error(`Could not make the footage: ${errors.join(' ')}`);
  await rename(`${path}.tmp`, path);
  return path;
}

export async function footageOf(
  ffmpeg: Ffmpeg,
  { seconds: encoded, source, codec }: Recipe,
  seconds: number,
): Promise<string> {
  const stretch = await made(ffmpeg, [
    '-f',
    'lavfi',
    '-i',
    source,
    '-t',
    String(encoded),
    '-pix_fmt',
    'yuv420p',
    ...codec,
  ]);
  return made(ffmpeg, [
    '-stream_loop',
    String(Math.ceil(seconds / encoded) - 1),
    '-i',
    stretch,
    '-t',
    String(seconds),
    '-c',
    'copy',
  ]);
}

/** Copies that each end in another `free` box, so that none is taken for a copy of the others. */
export async function distinctCopies(clip: string, folder: string, count: number): Promise<string[]> {
  await mkdir(folder, { recursive: true });
  const paths = Array.from({ length: count }, (_, at) => join(folder, `${at}.mp4`));
  for (const [at, path] of paths.entries()) {
    await copyFile(clip, path);
    await appendFile(path, `\0\0\0\x10free${String(at).padStart(8, '0')}`);
  }
  return paths;
}
