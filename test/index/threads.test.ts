// Work that the index's threads share gives what one thread gives.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { StreamIndex } from '../../core/index/index.ts';
import { row, wanderingStream } from '../support/vectors.ts';

const [count, dimension] = [40_003, 64];
const frames = wanderingStream({ count, dimension, step: 0.1 });

async function built(threads, bits) {
  const index = await StreamIndex.create({ dimension, threads, bits });
  onTestFinished(() => index.close());
  return { index, trace: index.insert(frames).trace };
}

test.each([4, 8])('a batch far longer than the staging ring has the same %i-bit steps on any threads', async (bits) => {
  const [alone, shared] = [await built(1, bits), await built(4, bits)];
  expect(
    Buffer.compare(Buffer.from(shared.trace.step.slice().buffer), Buffer.from(alone.trace.step.slice().buffer)),
  ).toBe(0);
  expect(alone.trace.step.subarray(1)).not.toContain(0);
});

test('claiming memory ahead of small batches harms no code or link, up to the very capacity', async () => {
  const [size, batch] = [3000, 250];
  const index = await StreamIndex.create({ dimension, threads: 3, capacity: size });
  onTestFinished(() => index.close());
  while (index.size < size) index.insert(frames.subarray(index.size * dimension, (index.size + batch) * dimension));
  const alone = await StreamIndex.create({ dimension });
  alone.insert(frames.subarray(0, size * dimension));
  const everything = (searched) => searched.scan(row(frames, dimension, 0), { k: size });
  expect(everything(index)).toEqual(everything(alone));
  expect(Array.from({ length: size }, (_, id) => index.neighboursOf(id).length)).not.toContain(0);
});

test.each([4, 8])('a shared scan of %i-bit codes finds the same hits, and counts each frame once', async (bits) => {
  const [{ index: alone }, { index: shared }] = [await built(1, bits), await built(3, bits)];
  for (const index of [alone, shared]) index.remove([[20_000, 20_500]]);
  const edge = fc.integer({ min: 0, max: 9000 });
  const property = fc.property(edge, edge, fc.nat(count - 1), (start, spare, like) => {
    const end = count - spare;
    for (const id of [like, start, end - 1]) {
      const [query, options] = [row(frames, dimension, id), { k: 20, within: [[start, end]] }];
      const before = shared.searchDistances;
      expect(shared.scan(query, options)).toEqual(alone.scan(query, options));
      expect(shared.searchDistances - before).toBe(end - start);
    }
  });
  fc.assert(property, { numRuns: 30 });
});
