import { type IndexSettings, type KernelName, StreamIndex, type Trace } from '../core/index/index.ts';
import { type Opener, type OpenIndex, timed } from './contender.ts';
import { rowOf } from './streams/stream.ts';

export interface OurIndex extends OpenIndex {
  index: StreamIndex;
  traces: Trace[];
}

/** Reelseek's index as a contender. Its answers come from the 8-bit codes alone, with no second ranking. */
export function ours(settings: Partial<IndexSettings> = {}, kernel?: KernelName): Opener<OurIndex> {
  return async ({ dimension, capacity, threads }) => {
    const index = await StreamIndex.create({ dimension, capacity, threads, settings, kernel });
    const traces: Trace[] = [];
    return {
      index,
      traces,
      insert: (batch) => timed(() => traces.push(index.insert(batch.values).trace)),
      async search(queries, options) {
        const answer = (_: unknown, row: number): number[] =>
          index.search(rowOf(queries, row), options).map(({ id }) => id);
        const { result, seconds } = await timed(() => Array.from({ length: queries.count }, answer));
        return { answers: result, seconds };
      },
      close: () => index.close(),
    };
  };
}
