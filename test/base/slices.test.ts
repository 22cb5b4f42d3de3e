import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { forEachInSlices, mapInSlices } from '../../core/base/slices.ts';

const items = Array.from({ length: 20 }, (_, at) => at);
let clock = 0;

beforeEach(() => void vi.spyOn(performance, 'now').mockImplementation(() => clock));
afterEach(() => void vi.restoreAllMocks());

test('lets the event loop run during long work, and keeps the order', async () => {
  let turned = false;
  setImmediate(() => (turned = true));
  const seen = await mapInSlices(items, (item) => {
    clock += 3;
    return { item, turned };
  });
  expect(seen.map(({ item }) => item)).toEqual(items);
  expect([seen[0].turned, seen.at(-1).turned]).toEqual([false, true]);
});

test('wraps each slice, and starts none after an abort', async () => {
  const stop = new AbortController();
  const slices = [];
  const around = (run) => {
    slices.push([]);
    run();
    if (slices.length === 2) stop.abort(new Error('stopped'));
  };
  const work = (item) => {
    clock += 1000;
    slices.at(-1).push(item);
  };
  await expect(forEachInSlices(items, work, { around, signal: stop.signal })).rejects.toThrow('stopped');
  expect(slices).toEqual([[0], [1]]);
});
