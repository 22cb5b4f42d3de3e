// Real footage, embedded at its full frame rate by whichever model is at hand.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { fitToShape, workingSize } from '../../core/base/resize.ts';
import { openImageEncoder } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { decode } from '../../core/media/decode.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { type FoundFile, walk } from '../../core/media/files/walk.ts';
import { cacheKey, cachePath } from '../cache.ts';
import { log } from '../log.ts';
import type { Vectors } from './stream.ts';

export async function footageStream(folder: string, modelId: string): Promise<Vectors> {
  const model = await resolveModel(modelId);
  const files: FoundFile[] = [];
  for await (const batch of walk(folder, { onProblem: ({ error }) => log(error) }))
    files.push(...batch.filter(({ unknown }) => !unknown));
  if (files.length === 0) throw new Error(`There are no videos in "${folder}". Name a folder with --footage.`);
  const path = cachePath(`footage-${cacheKey(model.key, ...files.map((file) => `${file.path} ${file.size}`))}.f32`);
  if (!existsSync(path)) {
    const [ffmpeg, encoder] = [await findFfmpeg(), await openImageEncoder(model, { threads: availableParallelism() })];
    const rows: Uint8Array[] = [];
    for (const file of files) {
      log(`Embedding every frame of ${file.path}`);
      const video = await probe(ffmpeg, file.path);
      for await (const { picture } of decode(ffmpeg, video, {
        from: 0,
        to: Infinity,
        size: workingSize(video, model.shape),
      })) {
        rows.push(new Uint8Array((await encoder.embed([fitToShape(picture, model.shape)])).buffer));
      }
    }
    await writeFileAtomically(path, rows);
  }
  const values = new Float32Array(Uint8Array.from(await readFile(path)).buffer);
  return { dimension: model.dimension, count: values.length / model.dimension, values };
}
