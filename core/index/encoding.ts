// Brings a batch of vectors into the graph's memory as codes.
import { ReelseekError } from '../base/errors.ts';
import { type Crew, evenPieces } from './crew.ts';
import { stagedAt } from './jobs.ts';
import type { SharedGraph } from './kernel.ts';
import { STAGING_ROWS } from './layout.ts';
import { type Batch, measureSteps } from './slipstream.ts';

const ROWS_PER_PIECE = 32;

/** Writes the codes past the last node, where nothing reads them yet, and the steps between them into the trace. */
export function encodeBatch({ memory, layout }: SharedGraph, crew: Crew, batch: Batch, vectors: Float32Array): void {
  const count = vectors.length / layout.dimension;
  const rowBytes = 4 * layout.dimension;
  const target = Buffer.from(memory.buffer);
  const stage = (start: number, end: number): void => {
    const piece = new Uint8Array(vectors.buffer, vectors.byteOffset + start * rowBytes, (end - start) * rowBytes);
    // V8 copies into shared memory a word at a time, but Node's `fill` is a plain memcpy.
    target.fill(piece, stagedAt(layout, start), stagedAt(layout, start) + piece.length);
  };
  const starts = evenPieces(count, ROWS_PER_PIECE);
  const feed = { prepare: stage, room: STAGING_ROWS / ROWS_PER_PIECE };
  crew.run({ kind: 'encode', ...batch }, starts, count, { feed });
  const bad = new Float32Array(memory.buffer, layout.scales + 4 * batch.firstId, count).indexOf(0);
  if (bad >= 0) throw new ReelseekError('invalid', `Vector ${bad} of the batch is zero or not finite.`);
  for (const start of starts) measureSteps(crew.kernel, batch, start, start + 1);
}
