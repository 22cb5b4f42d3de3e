// One core's share of what Reelseek is compared with: the limit, and the usual way. It runs as a process of its own.
import { spawn } from 'node:child_process';
import type { Picture } from '../../core/base/picture.ts';
import type { VideoInfo } from '../../core/base/video-info.ts';
import { cacheFolderOf, readVerdict } from '../../core/embedding/eight-bit/cache.ts';
import { openTower } from '../../core/embedding/eight-bit/encoder.ts';
import { openImageEncoder } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { testCard } from '../../core/embedding/test-cards.ts';
import { serve } from '../../core/engine/processes/serve.ts';
import { neededDecoding } from './needed-decoding.ts';

export interface Stretch {
  path: string;
  start: number;
  seconds: number;
}

const BATCH = 8;
const TIMED_BATCHES = 2;

const [modelName, ffmpeg] = process.argv.slice(2) as [string, string];
const model = await resolveModel(modelName);
const encoder = await openImageEncoder(model, { threads: 1 });
const { width, height } = model.shape;
const batch = Array.from({ length: BATCH }, () => testCard(model.shape, [200, 100, 50]));
const folder = await cacheFolderOf(model);
/** The tower that Reelseek uses sets the limit. The usual way stays in float32. */
const ours = (await readVerdict(folder))?.outcome === 'accepted' ? await openTower(model, folder, 1) : encoder;
await encoder.embed(batch);
await ours.embed(batch);

/** Decodes everything, keeps one frame a second, and embeds it. Returns how many there were. */
async function embedEachSecond({ path, start, seconds }: Stretch): Promise<number> {
  const filters = `fps=1,scale=${width}:${height}:force_original_aspect_ratio=increase,crop=${width}:${height}`;
  const input = [
    '-v',
    'error',
    '-threads',
    '1',
    '-filter_threads',
    '1',
    '-ss',
    String(start),
    '-t',
    String(seconds),
    '-i',
    path,
  ];
  const { stdout } = spawn(ffmpeg, [...input, '-vf', filters, '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const waiting: Picture[] = [];
  let [rest, frames] = [Buffer.alloc(0), 0];
  for await (const chunk of stdout as AsyncIterable<Buffer>) {
    for (
      rest = Buffer.concat([rest, chunk]);
      rest.length >= 3 * width * height;
      rest = rest.subarray(3 * width * height)
    ) {
      frames++;
      if (waiting.push({ width, height, rgb: rest.subarray(0, 3 * width * height) }) === BATCH)
        await encoder.embed(waiting.splice(0));
    }
  }
  await encoder.embed(waiting);
  return frames;
}

async function framesPerSecond(): Promise<number> {
  const began = performance.now();
  for (let round = 0; round < TIMED_BATCHES; round++) await ours.embed(batch);
  return (1000 * BATCH * TIMED_BATCHES) / (performance.now() - began);
}

const methods = {
  framesPerSecond,
  neededDecoding: ({ video, times }: { video: VideoInfo; times: number[] }) => neededDecoding(video, times),
  /** Returns the seconds that it took. */
  async usualWay(stretch: Stretch): Promise<number> {
    const began = performance.now();
    await embedEachSecond(stretch);
    return (performance.now() - began) / 1000;
  },
};

export type Yardstick = typeof methods;

serve(methods);
process.send?.('ready');
