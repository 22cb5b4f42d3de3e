import { ACTIONS, type IndexSettings, type KernelName, StreamIndex, type Trace } from '../core/index/index.ts';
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
        const answer = (_: unknown, row: number): number[] => index.search(rowOf(queries, row), options).map(({ id }) => id);
        const { result, seconds } = await timed(() => Array.from({ length: queries.count }, answer));
        return { answers: result, seconds };
      },
      close: () => index.close(),
    };
  };
}

export interface TraceSummary {
  meanWidth: number;
  warmStartRate: number;
  fallbackRate: number;
  cutRate: number;
  distancesPerInsert: number;
}

export function summarise(traces: readonly Trace[]): TraceSummary {
  const counts = { contract: 0, escalate: 0, fallback: 0, cut: 0 };
  let [widths, distances, total] = [0, 0, 0];
  for (const trace of traces) {
    trace.action.forEach((code, row) => {
      const action = ACTIONS[code]!;
      counts[action]++;
      if (action === 'contract' || action === 'escalate') widths += trace.width[row]!;
      distances += trace.distances[row]!;
      total++;
    });
  }
  const warm = counts.contract + counts.escalate;
  return {
    meanWidth: widths / warm,
    warmStartRate: warm / total,
    fallbackRate: counts.fallback / total,
    cutRate: counts.cut / total,
    distancesPerInsert: distances / total,
  };
}
