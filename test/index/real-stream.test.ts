import { expect, onTestFinished } from 'vitest';
import { oursAsInTheApp } from '../../bench/ours.ts';
import { insertBatches } from '../../bench/protocol.ts';
import { questionsOf, recallOfIndex } from '../../bench/recall.ts';
import { readNpy } from '../../bench/streams/npy.ts';
import { readStream } from '../../bench/streams/real.ts';
import { spreadRows } from '../../bench/streams/stream.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';

let questions;

for (const threads of [1, 2]) {
  dataTest(`real CLIP vectors reach their recall on ${threads} thread(s)`, async () => {
    const text = spreadRows(readNpy(sharedData('clip-queries', 'lvis.npy')), 600);
    questions ??= questionsOf(readStream(sharedData('clip-stream')), text);
    const { frames } = questions;
    const open = await oursAsInTheApp()({ dimension: frames.dimension, capacity: frames.count, threads });
    onTestFinished(() => open.close());
    await insertBatches(open, frames, 0, frames.count);

    const result = recallOfIndex(open.index, questions, [{ recall: 0.97 }]);
    expect(result.frameRecall).toBeGreaterThanOrEqual(0.95);
    expect(result.textRecallAuto).toBeGreaterThanOrEqual(0.995);
    expect(result.textRecallGraph).toBeGreaterThanOrEqual(0.95);
    expect(result.textScanShare).toBeLessThanOrEqual(0.15);
    expect(open.index.bytes / open.index.size).toBeLessThanOrEqual(400);
    expect(result.effort['recall 0.97'].frames.recall).toBeGreaterThanOrEqual(0.97);
    expect(result.effort['recall 0.97'].text.recall).toBeGreaterThanOrEqual(0.97);
    expect(result.unreachable).toBe(0);
  });
}
