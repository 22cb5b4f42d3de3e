// Makes videos of recordings whose words are known.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Ffmpeg } from '../../core/media/find.ts';
import { run } from '../../core/media/process.ts';
import { truthsIn } from './library.ts';

export interface Recording {
  video: string;
  /** Its place in the video. */
  start: number;
  end: number;
  /** A word's `start` is there if the data has it, and for the first word, which begins when the sound does. */
  words: { text: string; start?: number }[];
}

const RATE = 48_000;
const RECORDINGS_IN_A_VIDEO = 10;
const PAUSE_SECONDS = 2;

/** As speech is usually scored: in lower case, without punctuation, and with titles spelled out. */
export function plainWords(text: string): string[] {
  const spelled = text
    .toLowerCase()
    .replaceAll(/\bmr\b/g, 'mister')
    .replaceAll(/\bmrs\b/g, 'missus');
  return spelled.replaceAll(/<\w+>|\[\w+\]/g, ' ').match(/[a-z\d]+(?:'[a-z]+)?/g) ?? [];
}

export async function convert(ffmpeg: Ffmpeg, args: string[], input?: Uint8Array): Promise<Buffer> {
  const { ok, output, errors } = await run(ffmpeg.path, ['-v', 'level+error', ...args], { stallSeconds: 300, input });
  if (!ok) throw new Error(`FFmpeg failed: ${errors.join(' ')}`);
  return output;
}

/** A still picture with stereo AAC, from the given input of sound. */
export async function writeVideo(ffmpeg: Ffmpeg, path: string, sound: string[], input?: Uint8Array): Promise<void> {
  const picture = ['-f', 'lavfi', '-i', 'color=gray:s=160x90:r=2'];
  const pictureCodec = ['-c:v', 'libx264', '-preset', 'ultrafast'];
  const soundCodec = ['-c:a', 'aac', '-aac_coder', 'fast', '-ac', '2', '-b:a', '128k'];
  const asLongAsTheSound = ['-shortest', '-fflags', '+shortest', '-max_interleave_delta', '100M'];
  await convert(ffmpeg, [...sound, ...picture, ...pictureCodec, ...soundCodec, ...asLongAsTheSound, path], input);
}

function onsetOf(pcm: Buffer): number {
  const sizes = Int32Array.from({ length: pcm.length / 2 }, (_, at) => Math.abs(pcm.readInt16LE(2 * at)));
  const peak = sizes.reduce((most, size) => Math.max(most, size), 0);
  return sizes.findIndex((size) => size > peak / 5) / RATE;
}

/** From a Praat TextGrid, whose first tier has the words. */
function alignedWords(path: string): Required<Recording['words'][number]>[] {
  const [tier] = readFileSync(path, 'utf8').split('"phones"');
  return [...tier!.matchAll(/([\d.]+)\s+[\d.]+\s+"([^"]+)"/g)].flatMap(([, start, label]) =>
    label === 'IntervalTier' ? [] : plainWords(label!).map((text) => ({ text, start: Number(start) })),
  );
}

/** The recordings follow one another, ten to a video. */
export async function writeRecordings(ffmpeg: Ffmpeg, source: string, folder: string): Promise<Recording[]> {
  const rows = truthsIn(source);
  const pause = Buffer.alloc(2 * RATE * PAUSE_SECONDS);
  const raw = ['-f', 's16le', '-ac', '1', '-ar', String(RATE)];
  const recordings: Recording[] = [];
  for (let first = 0; first < rows.length; first += RECORDINGS_IN_A_VIDEO) {
    const video = join(folder, `${first}.mp4`);
    const parts: Buffer[] = [pause];
    for (const { file, truth } of rows.slice(first, first + RECORDINGS_IN_A_VIDEO)) {
      const pcm = await convert(ffmpeg, ['-i', file, ...raw, 'pipe:1']);
      const start = parts.reduce((bytes, part) => bytes + part.length, 0) / 2 / RATE;
      const grid = file.replace(/\.\w+$/, '.TextGrid');
      const words = existsSync(grid)
        ? alignedWords(grid).map((word) => ({ ...word, start: start + word.start }))
        : plainWords(truth).map((text, place) => ({ text, start: place === 0 ? start + onsetOf(pcm) : undefined }));
      recordings.push({ video, start, end: start + pcm.length / 2 / RATE, words });
      parts.push(pcm, pause);
    }
    await writeVideo(ffmpeg, video, [...raw, '-i', 'pipe:0'], Buffer.concat(parts));
  }
  return recordings;
}
