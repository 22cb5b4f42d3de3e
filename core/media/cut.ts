// Writes stretches of videos to new files.
import { writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { ReelseekError } from '../base/errors.ts';
import { limitedTo, scaled } from '../base/picture.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { everyFrameOnce, fileUrl, guardedInput, preamble } from './arguments.ts';
import { soundSeek } from './decode.ts';
import { encodeArguments, evenSize } from './encode.ts';
import type { Ffmpeg } from './find.ts';
import { progressReader, run } from './process.ts';
import { frameAt } from './still.ts';

export interface Cut {
  video: VideoInfo;
  start: number;
  end: number;
}

export interface CutOptions {
  /** Seconds of output written so far. */
  onProgress?: (seconds: number) => void;
}

const QUALITY = ['-preset', 'veryfast', '-crf', '17'];
const MP4 = ['-c:a', 'aac', '-b:a', '192k', '-movflags', '+faststart', '-f', 'mp4'];
const MUXERS: Record<string, [muxer: string, extension: string]> = {
  matroska: ['matroska', '.mkv'],
  avi: ['avi', '.avi'],
  mpegts: ['mpegts', '.ts'],
  mpeg: ['vob', '.mpg'],
  asf: ['asf', '.wmv'],
  flv: ['flv', '.flv'],
  ogg: ['ogg', '.ogv'],
};

async function write(ffmpeg: Ffmpeg, args: string[], path: string, { onProgress }: CutOptions = {}): Promise<void> {
  const command = [...preamble('error'), '-progress', 'pipe:2', ...args, '-y', fileUrl(path)];
  const { ok, errors } = await run(ffmpeg.path, command, {
    stallSeconds: 5 * ffmpeg.stallSeconds,
    onLine: onProgress && progressReader(onProgress),
  });
  // Older builds exit with 0 when the disk fills.
  if (ok && !errors.some((error) => error.includes('No space left'))) return;
  throw new ReelseekError('export-failed', `Could not write "${basename(path)}": ${errors.slice(0, 2).join(' ')}`);
}

/** Moves the in point back to the start of the frame that is showing, and keeps at least that frame. */
async function onFrames(ffmpeg: Ffmpeg, { video, start, end }: Cut): Promise<{ start: number; end: number }> {
  const { time } = await frameAt(ffmpeg, video, start, limitedTo(video, 64));
  return { start: time, end: Math.max(end, time + 1 / framesPerSecond(video)) };
}

export async function cutExactly(ffmpeg: Ffmpeg, cut: Cut, path: string, options: CutOptions = {}): Promise<void> {
  const { video } = cut;
  const encode = await encodeArguments(ffmpeg, video, { ...(await onFrames(ffmpeg, cut)), size: evenSize(video) });
  const shot = video.shotAt ? ['-metadata', `creation_time=${new Date(video.shotAt).toISOString()}`] : [];
  const rate = video.frameRate.join('/');
  // FFmpeg gives a variable-rate clip's last frame no length, and players then drop it. Builds before 5.1 cannot set one,
  // so they get a constant rate.
  const lengths = `setts=pts=PTS:dts=DTS:duration=1/(${rate})/TB`;
  const variable = [...everyFrameOnce(ffmpeg), '-x264-params', `fps=${rate}`, '-bsf:v', lengths];
  const timing = ffmpeg.hasFpsMode ? variable : ['-r', rate];
  await write(ffmpeg, [...encode, ...timing, ...QUALITY, ...shot, ...MP4], path, options);
}

/** A container that takes the video's streams as they are. */
export function losslessContainer({ container, path }: VideoInfo): [muxer: string, extension: string] {
  return MUXERS[container] ?? (/^\.(mp4|m4v)$/i.test(extname(path)) ? ['mp4', '.mp4'] : ['mov', '.mov']);
}

/** Copies the packets from a keyframe at or before the in point. Returns that keyframe's time. */
export async function cutLosslessly(
  ffmpeg: Ffmpeg,
  { video, start, end }: Cut,
  path: string,
  options: CutOptions = {},
): Promise<number> {
  const { seek, keyframe } = await soundSeek(ffmpeg, video, start);
  const length = Math.max(end, start + 1 / framesPerSecond(video)) - seek;
  const args = [
    ...['-fflags', '+genpts', ...(seek > 0 ? ['-ss', seek.toFixed(6)] : []), ...guardedInput(video.path)],
    ...[
      '-t',
      length.toFixed(6),
      '-map',
      `0:${video.stream}`,
      ...(video.audio ? ['-map', `0:${video.audio.stream}`] : []),
    ],
    ...['-c', 'copy', '-map_chapters', '-1', '-avoid_negative_ts', 'make_zero', '-strict', 'experimental'],
  ];
  await write(ffmpeg, [...args, '-f', losslessContainer(video)[0]], path, options);
  return keyframe;
}

/** Joins cuts into one video with the size and rate of the first. `scratch` is an empty folder for the parts. */
export async function cutReel(
  ffmpeg: Ffmpeg,
  cuts: Cut[],
  path: string,
  scratch: string,
  options: CutOptions = {},
): Promise<void> {
  const first = cuts[0]!.video;
  const { width, height } = evenSize(first);
  const list: string[] = [];
  let done = 0;
  for (const [index, cut] of cuts.entries()) {
    const { video } = cut;
    const bounds = await onFrames(ffmpeg, cut);
    const frames = Math.max(1, Math.round((bounds.end - bounds.start) * framesPerSecond(first)));
    const seconds = frames / framesPerSecond(first);
    const encode = await encodeArguments(ffmpeg, video, {
      ...bounds,
      size: evenSize(scaled(video, Math.min(width / video.width, height / video.height))),
      videoFilters: [
        `pad=${width}:${height}:(ow-iw)/2:(oh-ih)/2`,
        'setsar=1',
        `fps=${first.frameRate.join('/')}:start_time=0`,
        `trim=end_frame=${frames}`,
      ],
      audioFilters: ['apad', `atrim=end=${seconds.toFixed(6)}`],
      alwaysSound: true,
    });
    // The parts hold plain PCM, because AAC's padding would put a gap at every join.
    const part = [...encode, '-r', first.frameRate.join('/'), ...QUALITY, '-c:a', 'pcm_s16le', '-f', 'mov'];
    await write(ffmpeg, part, join(scratch, `${index}.mov`), {
      onProgress: (at) => options.onProgress?.(done + at),
    });
    list.push(`file ${index}.mov`, `duration ${seconds.toFixed(6)}`);
    done += seconds;
  }
  const listPath = join(scratch, 'parts.txt');
  await writeFile(listPath, list.join('\n'));
  await write(ffmpeg, ['-f', 'concat', '-safe', '0', '-i', listPath, '-c:v', 'copy', ...MP4], path);
}
