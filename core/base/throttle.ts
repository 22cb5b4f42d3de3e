export interface Throttled {
  request(): void;
  cancel(): void;
}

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
      if (!cancelled) timer ??= setTimeout(run, Math.max(milliseconds, 20 * lastCost));
    },
    cancel() {
      cancelled = true;
      clearTimeout(timer);
    },
  };
}
