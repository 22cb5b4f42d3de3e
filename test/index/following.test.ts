import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beamFor } from '../../core/index/following.ts';
import { ACTIONS, DEFAULT_SETTINGS, PRESETS, StreamIndex, summarise } from '../../core/index/index.ts';
import { mean, recallOf, row, wanderingStream } from '../support/vectors.ts';

const dimension = 64;
const shots = wanderingStream({ count: 3000, dimension, step: 0.1 });

async function built(vectors, settings) {
  const index = await StreamIndex.create({ dimension, settings });
  const { trace } = index.insert(vectors);
  return { index, trace, ...summarise([trace]) };
}

test('frames of one shot follow each other, for under half the distances and as much recall', async () => {
  const [following, descending] = [await built(shots, {}), await built(shots, { followWithin: 0 })];
  const queries = Array.from({ length: 30 }, (_, at) => row(shots, dimension, 100 * at + 7));
  const recall = ({ index }) => mean(queries.map((query) => recallOf(index.search(query, { k: 10 }), query, shots)));
  expect(following.followRate).toBeGreaterThan(0.9);
  expect(following.distancesPerInsert).toBeLessThan(descending.distancesPerInsert / 2);
  expect(recall(following)).toBeGreaterThan(recall(descending) - 0.02);
});

test('unrelated frames do not follow, although their ratio lets them start warm', async () => {
  const { warmStartRate, followRate } = await built(wanderingStream({ count: 1000, dimension, shot: 1 }), {});
  expect(warmStartRate).toBeGreaterThan(0.9);
  expect(followRate).toBeLessThan(0.01);
});

test('a cut or a fallback always descends', async () => {
  const { trace } = await built(shots, { followWithin: 100 });
  const cold = [...trace.action].map((code) => ['cut', 'fallback'].includes(ACTIONS[code]));
  expect(cold).toContain(true);
  expect(cold.some((isCold, at) => isCold && trace.followed[at])).toBe(false);
});

test.each(['paper', 'hnsw'])('the %s preset never follows, and searches with the whole width', async (name) => {
  const { trace, followRate } = await built(shots.subarray(0, 500 * dimension), PRESETS[name]);
  expect([followRate, [...trace.beam]]).toEqual([0, [...trace.width]]);
});

test('a beam is never empty or above its width, and is no wider for following', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 1000 }),
    fc.double({ min: 1e-6, max: 1, noNaN: true }),
    (width, beamShare) => {
      const [usual, following] = [false, true].map((followed) =>
        beamFor(width, followed, { ...DEFAULT_SETTINGS, beamShare }),
      );
      return following >= 1 && following <= usual && usual <= width;
    },
  );
  fc.assert(property);
});

test('riders save distances, keep the recall, and are all found by a query', async () => {
  const slow = wanderingStream({ count: 3000, dimension, step: 0.03 });
  const [riding, searching] = [await built(slow, {}), await built(slow, { rideWithin: 0 })];
  const queries = Array.from({ length: 60 }, (_, at) => row(slow, dimension, 50 * at + 7));
  const recall = ({ index }) => mean(queries.map((query) => recallOf(index.search(query, { k: 10 }), query, slow)));
  expect(riding.trace.beam.filter((beam) => beam === 0).length).toBeGreaterThan(1500);
  expect(searching.trace.beam).not.toContain(0);
  expect(riding.distancesPerInsert).toBeLessThan(0.8 * searching.distancesPerInsert);
  expect(recall(riding)).toBeGreaterThan(recall(searching) - 0.02);
  expect(riding.index.audit()).toMatchObject({ faults: [], unreachable: 0 });
});

test('a rider links to the last frame that searched and to no other, and is never in an upper layer', async () => {
  const stream = fc.record({
    step: fc.double({ min: 0.001, max: 0.2, noNaN: true }),
    shot: fc.integer({ min: 2, max: 200 }),
  });
  let riders = 0;
  const property = fc.asyncProperty(stream, async (shape) => {
    const { index, trace } = await built(wanderingStream({ count: 400, dimension, ...shape }), {});
    for (const [id, beam] of trace.beam.entries()) {
      if (beam > 0) continue;
      riders++;
      const carrier = trace.beam.findLastIndex((width, at) => at < id && width > 0);
      expect([index.neighboursOf(id), trace.followed[id], id % 16 > 0]).toEqual([[carrier], 1, true]);
    }
  });
  await fc.assert(property, { numRuns: 20 });
  expect(riders).toBeGreaterThan(100);
});
