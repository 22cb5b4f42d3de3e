// Libraries store these keys. A change to how one is computed makes every library embed its footage again.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { PictureShape } from '../base/picture.ts';

const BLOCKS = 512;
const BLOCK_BYTES = 4096;

interface VectorSpace {
  dimension: number;
  shape: PictureShape;
  image: { path: string; output: string; mean: number[]; std: number[] };
}

/**
 * The identity of the vectors that a model makes from frames: its vision weights, or the name that its manifest gives
 * them, and its preprocessing. The text tower is left out, as nothing that it makes is stored.
 */
export async function modelKey({ dimension, shape, image }: VectorSpace, declared?: string): Promise<string> {
  const weights = declared ?? (await sampleWeights(image.path));
  const preprocessing = [shape.width, shape.height, shape.fit, shape.filter, image.mean, image.std];
  const identity = JSON.stringify([weights, image.output, dimension, ...preprocessing]);
  return createHash('sha256').update(identity).digest('hex').slice(0, 32);
}

/** Hashes evenly spread blocks: all of a small file, and a part of every layer of a large one. */
async function sampleWeights(graphPath: string): Promise<string> {
  const hash = createHash('sha256');
  const block = Buffer.alloc(BLOCK_BYTES);
  const externalWeights = [`${graphPath}_data`, `${graphPath}.data`].filter((path) => existsSync(path));
  for (const path of [graphPath, ...externalWeights]) {
    const file = await open(path);
    try {
      const { size } = await file.stat();
      const stride = Math.max(BLOCK_BYTES, Math.ceil(size / BLOCKS));
      hash.update(String(size));
      for (let position = 0; position < size; position += stride) {
        const { bytesRead } = await file.read(block, 0, BLOCK_BYTES, position);
        hash.update(block.subarray(0, bytesRead));
      }
    } finally {
      await file.close();
    }
  }
  return hash.digest('hex');
}
