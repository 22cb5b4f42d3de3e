import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { actionFor, nextWidth, proximityRatio } from '../../core/index/controller.ts';
import { ACTIONS, DEFAULT_SETTINGS, PRESETS, StreamIndex, summarise } from '../../core/index/index.ts';
import { segmentStarts, shareOut } from '../../core/index/segments.ts';
import { dot, mean, recallOf, row, wanderingStream } from '../support/vectors.ts';

/** Points along a great circle, the given distances apart. On a line, HNSW links each to the one before and no other. */
function along(steps) {
  const u = [...wanderingStream({ count: 1, dimension: 512 })];
  const v = u.map((_, at) => (at % 2 ? u[at - 1] : -u[at + 1]));
  let angle = 0;
  const points = [0, ...steps].map((step) => {
    angle += 2 * Math.asin(step / 2);
    return u.map((x, at) => Math.cos(angle) * x + Math.sin(angle) * v[at]);
  });
  return Float32Array.from(points.flat());
}

async function traceOf(vectors, settings, dimension = 512) {
  const index = await StreamIndex.create({ dimension, settings });
  const { trace } = index.insert(vectors);
  return { trace, actions: [...trace.action].map((code) => ACTIONS[code]), widths: [...trace.width] };
}

describe('the controller’s trace', () => {
  test('equals one worked out from the paper’s equations', async () => {
    // The local scale is the last step, so λ is each step over the one before. The median step is 0.18: cuts are above 0.72.
    const worked = [
      // step, λ, action, the width used
      [0.1, Infinity, 'fallback', 200], // the first frame has no neighbours, so no scale
      [0.1, 1, 'contract', 12], // the fallback reset the width to ef_max
      [0.1, 1, 'contract', 11],
      [0.1, 1, 'contract', 10],
      [0.1, 1, 'contract', 9],
      [0.1, 1, 'contract', 8],
      [0.18, 1.8, 'escalate', 8], // held at the floor
      [0.31, 1.72, 'escalate', 12], // 8 + 4, and then held at the ceiling
      [0.18, 0.58, 'contract', 12],
      [0.45, 2.5, 'fallback', 200],
      [0.2, 0.44, 'contract', 12],
      [0.8, NaN, 'cut', 200],
      [0.2, 0.25, 'contract', 10], // a new segment starts from efR
      [0.2, 1, 'contract', 9],
      [0.18, 0.9, 'contract', 8],
    ];
    const { trace, actions, widths } = await traceOf(along(worked.map(([step]) => step)), {
      ...PRESETS.paper,
      maxWidth: 12,
      initialWidth: 10,
    });
    expect(actions).toEqual(['cut', ...worked.map(([, , action]) => action)]);
    expect(widths).toEqual([200, ...worked.map(([, , , width]) => width)]);
    worked.forEach(([, ratio], at) =>
      expect(trace.ratio[at + 1]).toEqual(Number.isFinite(ratio) ? expect.closeTo(ratio, 0.7) : ratio),
    );
  });

  test('follows equation ef-update on any stream', async () => {
    const { trace, actions, widths } = await traceOf(
      wanderingStream({ count: 2000, dimension: 8, shot: 15, repeats: 0.02 }),
      {},
      8,
    );
    let width = 0;
    const expected = [...trace.ratio].map((ratio) => {
      const used = ratio <= 2 ? width : DEFAULT_SETTINGS.fallbackWidth;
      width = Number.isNaN(ratio) || ratio > 2 ? 32 : ratio > 1.5 ? Math.min(32, width + 4) : Math.max(8, width - 1);
      return used;
    });
    expect(new Set(actions).size).toBe(4);
    expect(widths).toEqual(expected);
  });
});

test('the defaults are the paper’s', () => {
  expect(DEFAULT_SETTINGS).toMatchObject({
    initialWidth: 32,
    minWidth: 8,
    stepUp: 4,
    stepDown: 1,
    escalationThreshold: 1.5,
    fallbackRatio: 2,
  });
});

test('a ratio exactly at T contracts, and one exactly at R is still warm', () => {
  expect([1.5, 2, 2.01].map((ratio) => actionFor(ratio, DEFAULT_SETTINGS))).toEqual([
    'contract',
    'escalate',
    'fallback',
  ]);
  expect(actionFor(proximityRatio(0, 0), DEFAULT_SETTINGS)).toBe('fallback');
});

test('the width stays between its clamps', () => {
  const within = (actions) =>
    actions.reduce(
      (width, action) => (width >= 8 && width <= 32 ? nextWidth(width, action, DEFAULT_SETTINGS) : NaN),
      32,
    ) >= 8;
  fc.assert(fc.property(fc.array(fc.constantFrom(...ACTIONS), { maxLength: 200, size: 'max' }), within));
});

describe('segments', () => {
  test('begin where a step is above 2R times the median', () => {
    expect(segmentStarts(Float32Array.of(0, 1, 1, 4, 1, 4.5, 1, 1), 2)).toEqual([0, 5]);
  });

  test('are not cut at every movement when the median is zero', () => {
    expect(segmentStarts(Float32Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 9), 2)).toEqual([0, 10]);
    expect(segmentStarts(new Float32Array(5), Infinity)).toEqual([0]);
  });

  test('are shared out as pieces that keep every cut and cover the batch once', () => {
    const property = fc.property(
      fc.uniqueArray(fc.integer({ min: 1, max: 4999 })),
      fc.integer({ min: 1, max: 8 }),
      (cuts, threads) => {
        const starts = [0, ...cuts.toSorted((a, b) => a - b)];
        const pieces = shareOut(starts, 5000, threads);
        expect(pieces).toEqual(expect.arrayContaining(starts));
        expect(pieces.every((start, at) => start < (pieces[at + 1] ?? 5000))).toBe(true);
        expect(pieces.length).toBeGreaterThanOrEqual(threads);
      },
    );
    fc.assert(property);
  });
});

test('the cached neighbours of a frame lie within (1 + λ) local scales of the next', async () => {
  const dimension = 64;
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 1e6 }), async (seed) => {
    const vectors = wanderingStream({ count: 60, dimension, seed, shot: 20 });
    const distance = (a, b) =>
      Math.sqrt(Math.max(0, 2 - 2 * dot(row(vectors, dimension, a), row(vectors, dimension, b))));
    // With no cuts, the first frames are inserted alike however many follow them.
    const settings = { ...PRESETS.paper, fallbackRatio: Infinity };
    const { trace } = await traceOf(vectors, settings, dimension);
    for (let id = 1; id < 60; id += 4) {
      // Straight after its insertion, a node's links are the neighbours that it selected.
      const index = await StreamIndex.create({ dimension, settings, capacity: 60 });
      index.insert(vectors.subarray(0, id * dimension));
      const selected = index.neighboursOf(id - 1);
      if (!Number.isFinite(trace.ratio[id])) continue;
      const scale = mean(selected.map((other) => distance(id - 1, other)));
      expect(mean(selected.map((other) => distance(id, other)))).toBeLessThanOrEqual(
        1.02 * (1 + trace.ratio[id]) * scale,
      );
    }
  });
  await fc.assert(property, { numRuns: 15 });
});

test('a warm start computes far fewer distances than plain HNSW, and beats its recall at the floor width', async () => {
  const dimension = 64;
  const vectors = wanderingStream({ count: 6000, dimension, step: 0.15 });
  const measure = async (settings) => {
    const index = await StreamIndex.create({ dimension, settings });
    const { distancesPerInsert } = summarise([index.insert(vectors).trace]);
    const queries = Array.from({ length: 100 }, (_, at) => row(vectors, dimension, 60 * at));
    return {
      distancesPerInsert,
      recall: mean(queries.map((query) => recallOf(index.search(query, { k: 10, ef: 32 }), query, vectors))),
    };
  };
  const [paper, plain, floor] = [
    await measure(PRESETS.paper),
    await measure(PRESETS.hnsw),
    await measure({ warmStart: false, fallbackWidth: 8, upperWidth: 8 }),
  ];
  expect(paper.distancesPerInsert).toBeLessThan(plain.distancesPerInsert / 2);
  expect(paper.recall).toBeGreaterThanOrEqual(floor.recall);
});
