export type Queue = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Runs the work given to it one piece at a time, in order. A failure does not stop what follows. */
export function newQueue(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}
