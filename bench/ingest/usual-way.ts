// One core's share of what Reelseek is compared with. It runs as a process of its own, and prints one number.
import { spawn } from 'node:child_process';
import type { Picture } from '../../core/base/picture.ts';
import { openImageEncoder } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { testCard } from '../../core/embedding/test-cards.ts';

export interface Share {
  model: string;
  ffmpeg: string;
  /** With none, the model alone is timed. */
  stretches: { path: string; start: number; seconds: number }[];
}

const BATCH = 8;
const TIMED_BATCHES = 12;

const share = JSON.parse(process.argv[2]!) as Share;
const model = await resolveModel(share.model);
const encoder = await openImageEncoder(model, { threads: 1 });
const { width, height } = model.shape;

/** Decodes everything, keeps one frame a second, and embeds it. Returns how many there were. */
async function embedEachSecond({ path, start, seconds }: Share['stretches'][number]): Promise<number> {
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
  const { stdout } = spawn(share.ffmpeg, [...input, '-vf', filters, '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-'], {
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
  const batch = Array.from({ length: BATCH }, () => testCard(model.shape, [200, 100, 50]));
  await encoder.embed(batch);
  const began = performance.now();
  for (let round = 0; round < TIMED_BATCHES; round++) await encoder.embed(batch);
  return (1000 * BATCH * TIMED_BATCHES) / (performance.now() - began);
}

let frames = 0;
for (const stretch of share.stretches) frames += await embedEachSecond(stretch);
console.log(share.stretches.length > 0 ? frames : await framesPerSecond());
