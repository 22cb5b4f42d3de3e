import {
  type CreateOptions,
  type IndexSettings,
  type KernelName,
  shardCapacity,
  StreamIndex,
  type Trace,
} from '../core/index/index.ts';
import { type Opener, type OpenIndex, timed } from './contender.ts';
import { BATCH } from './protocol.ts';
import { rowOf } from './streams/stream.ts';

export interface OurIndex extends OpenIndex {
  index: StreamIndex;
  traces: Trace[];
}

/** Reelseek's index as a contender. Its answers come from the 8-bit codes alone, with no second ranking. */
export function ours(settings: Partial<IndexSettings> = {}, kernel?: KernelName): Opener<OurIndex> {
  return opener({ settings, kernel }, false);
}

/** As the app runs it: 4-bit codes, cells brought up to date with each batch, and hits ranked again by their vectors. */
export function oursAsInTheApp(): Opener<OurIndex> {
  return opener({ bits: 4 }, true);
}

function opener(options: Partial<CreateOptions>, asInTheApp: boolean): Opener<OurIndex> {
  return async (shape) => {
    // A batch claims the next one's memory. With room to spare the last does so too, as the untimed base has for the first.
    const capacity = Math.min(shape.capacity + BATCH, shardCapacity(shape.dimension));
    const index = await StreamIndex.create({ ...shape, capacity, ...options });
    const traces: Trace[] = [];
    const vectors: Float32Array[] = [];
    const vectorOf = asInTheApp ? (id: number): Float32Array => vectors[id]! : undefined;
    return {
      index,
      traces,
      insert(batch) {
        for (let row = 0; asInTheApp && row < batch.count; row++) vectors.push(rowOf(batch, row));
        return timed(() => {
          traces.push(index.insert(batch.values).trace);
          if (asInTheApp) index.gather();
        });
      },
      async search(queries, { k, ef }) {
        const answer = (_: unknown, row: number): number[] =>
          index.search(rowOf(queries, row), { k, ef, vectorOf }).map(({ id }) => id);
        const { result, seconds } = await timed(() => Array.from({ length: queries.count }, answer));
        return { answers: result, seconds };
      },
      close: () => index.close(),
    };
  };
}
