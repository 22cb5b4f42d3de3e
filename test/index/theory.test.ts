import { randomGamma, randomLcg } from 'd3-random';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextWidth } from '../../core/index/controller.ts';
import { calibrate, DEFAULT_SETTINGS } from '../../core/index/index.ts';
import { fitTail, survival, tailThreshold, thresholdsFor } from '../../core/index/theory/erlang.ts';
import { lowerLambertW } from '../../core/index/theory/lambert-w.ts';
import { fitSurface, GRID, thresholdForWidth, widthOn } from '../../core/index/theory/surface.ts';
import { driftBalance, expectedWidth, meanDrift, warmStartRate } from '../../core/index/theory/width.ts';
import { mean, wanderingStream } from '../support/vectors.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });

test('the lower branch of Lambert W has its known values, and inverts w·eʷ', () => {
  expect(lowerLambertW(-1 / Math.E)).toBeCloseTo(-1, 6);
  expect(lowerLambertW(-0.1)).toBeCloseTo(-3.577152063957297, 12);
  expect(lowerLambertW(0.1)).toBeNaN();
  fc.assert(fc.property(between(-600, -1.01), (w) => Math.abs(lowerLambertW(w * Math.exp(w)) / w - 1) < 1e-9));
});

test('a threshold leaves exactly its budget in the tail, and T is below R', () => {
  fc.assert(
    fc.property(
      between(1e-9, 0.999),
      between(0.01, 5),
      (budget, scale) => Math.abs(survival({ zeroMass: 0, scale }, tailThreshold(budget, scale)) / budget - 1) < 1e-6,
    ),
  );
  const { fallbackRatio, escalationThreshold } = thresholdsFor({ fallback: 0.01, escalation: 0.05 }, 0.3);
  expect([fallbackRatio, escalationThreshold]).toEqual([expect.closeTo(1.9915, 3), expect.closeTo(1.4232, 3)]);
});

test('the fit recovers the mass at zero and the scale, and predicts the warm-start rate', () => {
  const random = randomLcg(7);
  const erlang = randomGamma.source(random)(2, 0.6);
  const ratios = Array.from({ length: 40_000 }, () => (random() < 0.2 ? 0 : erlang()));
  const tail = fitTail([...ratios, Infinity, NaN, 1e9]);
  expect(tail).toEqual({ zeroMass: expect.closeTo(0.2, 2), scale: expect.closeTo(0.6, 1.7) });
  expect(warmStartRate(tail, 2, 50)).toBeCloseTo(
    mean(ratios.map((ratio, at) => Number(at % 50 > 0 && ratio <= 2))),
    1.7,
  );
  expect(fitTail([0, 0, 0])).toBeNull();
});

test('the expected width equals the controller run without escalations', () => {
  const property = fc.property(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 0, max: 7 }), (length, stepDown) => {
    const settings = { ...DEFAULT_SETTINGS, stepDown };
    const widths = [settings.initialWidth];
    while (widths.length < length) widths.push(nextWidth(widths.at(-1), 'contract', settings));
    expect(expectedWidth(length, settings)).toBeCloseTo(mean(widths), 9);
  });
  fc.assert(property);
});

test('the width has no drift at the balance', () => {
  expect(GRID.steps.map(driftBalance)).toEqual([1 / 6, 1 / 5, 1 / 3, 1 / 2, 2 / 3]);
  for (const steps of GRID.steps) expect(meanDrift(driftBalance(steps), steps)).toBeCloseTo(0, 12);
});

test('the surface fit recovers the paper’s BDD100K coefficients, and the iso-recall line stays on one width', () => {
  const truth = { floor: 7.7, amplitude: 0.193, balanceExponent: 2.2, thresholdExponent: 3.68 };
  const points = GRID.steps
    .map(driftBalance)
    .flatMap((balance) =>
      GRID.thresholds.map((threshold) => ({ balance, threshold, width: widthOn(truth, balance, threshold) })),
    );
  const fit = fitSurface(points);
  for (const [name, value] of Object.entries({ ...truth, rSquared: 1 })) expect(fit[name], name).toBeCloseTo(value, 2);
  for (const balance of [0.2, 0.5])
    expect(widthOn(fit, balance, thresholdForWidth(fit, balance, 12))).toBeCloseTo(12, 6);
});

test('calibration reaches a recall and predicts what its settings do', async () => {
  const result = await calibrate(wanderingStream({ count: 3000, dimension: 32 }), 32, 0.97);
  expect(result.reached && result.measuredRecall >= 0.97).toBe(true);
  expect(Math.abs(result.predictedWidth - result.meanWidth)).toBeLessThan(5);
  expect(Math.abs(result.predictedWarmStartRate - result.warmStartRate)).toBeLessThan(0.15);
  await expect(calibrate(new Float32Array(320), 32, 0.9)).rejects.toThrow(/needs 100 frames, and there are 10/);
});
