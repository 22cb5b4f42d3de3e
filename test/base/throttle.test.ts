import { expect, onTestFinished, test, vi } from 'vitest';
import { atMostEvery } from '../../core/base/throttle.ts';

test('passes on the first call, and then one in each stretch of time', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const passed = [];
  const tell = atMostEvery(250, (value) => passed.push(value));
  for (let time = 0; time < 700; time += 100) {
    tell(time);
    vi.advanceTimersByTime(100);
  }
  expect(passed).toEqual([0, 300, 600]);
});
