// Makes copies of real footage in several ways, and look-alikes that are no copies. A file's folder names its recording.
import { copyFile, mkdir, readdir } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { Ffmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { run } from '../../core/media/process.ts';

export const ORIGINAL = 'original';

const within = (side: number): string =>
  `scale='min(${side},iw)':'min(${side},ih)':force_original_aspect_ratio=decrease,scale=trunc(iw/2)*2:trunc(ih/2)*2`;
const h264 = (quality: number): string[] => ['-c:v', 'libx264', '-preset', 'veryfast', '-crf', String(quality)];

/** By the copy's name. FFmpeg also drops the date and the place, and turns the pixels of what a tag said to turn. */
export const WAYS: Record<string, { filter: string; codec: string[] }> = {
  'messenger.mp4': { filter: within(640), codec: h264(30) },
  'tiny.mp4': { filter: within(192), codec: h264(32) },
  'other-codec.avi': { filter: within(480), codec: ['-c:v', 'mpeg4', '-q:v', '8', '-r', '30', '-an'] },
  '12-a-second.mp4': { filter: `fps=12,${within(480)}`, codec: h264(26) },
  '25-a-second.mkv': { filter: within(480), codec: [...h264(26), '-r', '25'] },
  'turned.mp4': { filter: `${within(480)},transpose=clock`, codec: h264(26) },
};

/** Not the curve that Reelseek itself shows HDR with. */
const TO_SDR = 'zscale=t=linear:npl=100,format=gbrpf32le,zscale=p=709,tonemap=hable,zscale=t=709:m=709:r=tv';

/** FFmpeg says nothing while it encodes, which must not be taken for a stall. */
const LONGEST_SECONDS = 3600;

async function encode(ffmpeg: Ffmpeg, args: string[]): Promise<void> {
  const { ok, errors } = await run(ffmpeg.path, ['-loglevel', 'level+error', '-y', ...args], {
    stallSeconds: LONGEST_SECONDS,
  });
  if (!ok) throw new Error(`FFmpeg could not make the footage: ${errors.join(' ')}`);
}

/** Puts a video into `folder` with a copy for each of the ways. A messenger's copy of HDR is SDR. */
export async function addWithCopies(ffmpeg: Ffmpeg, source: string, folder: string, ways: string[]): Promise<void> {
  await mkdir(folder, { recursive: true });
  await copyFile(source, join(folder, ORIGINAL + extname(source)));
  if (ways.length === 0) return;
  const { colour, stream } = await probe(ffmpeg, source);
  const outputs = ways.flatMap((name) => {
    const { filter, codec } = WAYS[name]!;
    const toSdr = colour.hdr && ffmpeg.hasZscale && name === 'messenger.mp4';
    const filters = [filter, ...(toSdr ? [TO_SDR] : []), 'format=yuv420p'];
    return [
      '-map',
      `0:${stream}`,
      '-map',
      '0:a:0?',
      '-vf',
      filters.join(),
      ...codec,
      '-map_metadata',
      '-1',
      join(folder, name),
    ];
  });
  await encode(ffmpeg, ['-i', source, ...outputs]);
}

/** Cuts a video into stretches of equal length, from `start` on, as a security camera does. Returns their paths. */
export async function cutEvenly(
  ffmpeg: Ffmpeg,
  source: string,
  folder: string,
  { start, seconds }: { start: number; seconds: number },
): Promise<string[]> {
  await mkdir(folder, { recursive: true });
  const cuts = ['-force_key_frames', `expr:gte(t,n_forced*${seconds})`, '-segment_time', String(seconds)];
  const segments = ['-f', 'segment', '-segment_time_delta', '0.05', '-reset_timestamps', '1'];
  const pattern = join(folder, `${basename(source, extname(source))}-from-${start}-part-%02d.mp4`);
  await encode(ffmpeg, ['-ss', String(start), '-i', source, '-an', ...h264(23), ...cuts, ...segments, pattern]);
  return (await readdir(folder)).map((name) => join(folder, name));
}
