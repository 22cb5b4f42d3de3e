export interface Throttled {
  request(): void;
  cancel(): void;
}

/** So the work takes at most a twentieth of the time. */
const WAIT_PER_COST = 20;

/** Runs `work` once, a while after the first of any number of requests. Slow work is run more rarely still. */
export function throttled(work: () => void, milliseconds: number): Throttled {
  let timer: NodeJS.Timeout | undefined;
  let cancelled = false;
  let lastCost = 0;
  const run = (): void => {
    timer = undefined;
    const began = performance.now();
    work();
    lastCost = performance.now() - began;
  };
  return {
    request() {
      if (!cancelled) timer ??= setTimeout(run, Math.max(milliseconds, WAIT_PER_COST * lastCost));
    },
    cancel() {
      cancelled = true;
      clearTimeout(timer);
    },
  };
}

/** Passes on the first call, and drops those that come within `milliseconds` of the last that it passed on. */
export function atMostEvery<Value>(milliseconds: number, work: (value: Value) => void): (value: Value) => void {
  let due = 0;
  return (value) => {
    if (performance.now() < due) return;
    due = performance.now() + milliseconds;
    work(value);
  };
}
