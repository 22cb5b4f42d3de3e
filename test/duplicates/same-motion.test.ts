import fc from 'fast-check';
import { expect, test } from 'vitest';
import { turnedGrid } from '../../core/duplicates/colour-grid.ts';
import { addSketch, lookAlikeById, lookAlikesToCompare } from '../../core/duplicates/look-alikes.ts';
import { judgeStretch } from '../../core/duplicates/same-motion.ts';
import { Database } from '../../core/library/database.ts';
import { recordFile } from '../../core/library/files.ts';
import { migrate } from '../../core/library/schema.ts';

const SIDE = 32;
const seeded = { seed: 7, numRuns: 15 };

function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Two seconds of one room, with noise of its own. `add` gives what is brighter at a cell and a time. */
function filmed(seed, add, rate = 10) {
  const noise = randomFrom(seed);
  return Array.from({ length: 2 * rate }, (_, frame) => {
    const time = frame / rate;
    const grid = Float32Array.from({ length: 3 * SIDE * SIDE }, (_, at) => {
      const [x, y] = [Math.floor(at / 3) % SIDE, Math.floor(at / 3 / SIDE)];
      return 60 + 2 * x + y + 4 * noise() + add(x, y, time);
    });
    return { time, grid };
  });
}

const verdictOn = (a, b) => judgeStretch(a, b, { slackSeconds: 0.2, hasHdr: false, isToneMapped: false });
const walker = (row) => (x, y, time) => (Math.abs(x - 15 * time) < 2 && Math.abs(y - row) < 2 ? 80 : 0);
const seeds = fc.integer({ min: 1, max: 1e6 });

test('the same movement is one recording at any rate, and movement elsewhere is not', () => {
  fc.assert(
    fc.property(seeds, fc.integer({ min: 2, max: 20 }), fc.constantFrom(10, 20, 30), (seed, row, rate) => {
      expect(verdictOn(filmed(seed, walker(row)), filmed(seed + 1, walker(row), rate))).toBe('same');
      expect(verdictOn(filmed(seed, walker(row)), filmed(seed + 1, walker(row + 2), rate))).toBe('different');
    }),
    seeded,
  );
});

test.each([
  ['nothing but noise', () => () => 0],
  ['a clock that ticks alike', () => (x, y, time) => (x < 3 && y < 3 ? 90 * Math.floor(time) : 0)],
  ['flicker', () => (x, y, time) => 10 * Math.sin(9 * time)],
  ['light that creeps across the room', (start) => (x, y, time) => (x < 8 ? 7 * (start + time) : 0)],
])('two stretches with %s are never taken for one', (_, from) => {
  fc.assert(
    fc.property(seeds, (seed) => verdictOn(filmed(seed, from(0)), filmed(seed + 1, from(2))) !== 'same'),
    seeded,
  );
});

function catalogueOf(sketches) {
  const database = new Database(':memory:');
  migrate(database);
  for (const [at, sketch] of sketches.entries()) {
    const videoId = recordFile(database, { path: `/${at}.mp4`, size: 1, modifiedAt: 0, fingerprint: String(at) });
    database.run('update videos set duration = 3 where id = ?', videoId);
    addSketch(database, videoId, sketch);
  }
  return database;
}

/** Four by four patches of brightness. */
function sketchFrom(random) {
  const patches = Array.from({ length: 16 }, () => 255 * random());
  return Uint8Array.from({ length: 256 }, (_, cell) => patches[4 * (cell >> 6) + ((cell % 16) >> 2)]);
}

test('among a thousand videos of one length, a dimmer copy on its side is paired with its original', () => {
  const random = randomFrom(1);
  const sketches = Array.from({ length: 1000 }, () => sketchFrom(random));
  const copy = Uint8Array.from(turnedGrid(sketches[41], 1, 1), (level) => 0.7 * level + 6 * random());
  const database = catalogueOf([...sketches, copy]);
  const pairs = lookAlikesToCompare(database).map((id) => lookAlikeById(database, id));
  expect(pairs).toContainEqual({ videoId: 1001, otherId: 42, quarters: 3 });
  expect(pairs.length).toBeLessThan(sketches.length);
});

test('each clip of a fixed camera adds the same few pairs, however many came before', () => {
  const sketch = sketchFrom(randomFrom(1));
  const pairsAmong = (count) => lookAlikesToCompare(catalogueOf(Array(count).fill(sketch))).length;
  expect(pairsAmong(300) - pairsAmong(200)).toBe(1200);
});
