import { ACTIONS } from './controller.ts';
import type { Trace } from './trace.ts';

export interface TraceSummary {
  /** Over the warm starts. NaN if there were none. */
  meanWidth: number;
  warmStartRate: number;
  /** The share of all insertions that followed the frame before. */
  followRate: number;
  escalationRate: number;
  fallbackRate: number;
  cutRate: number;
  distancesPerInsert: number;
}

/** A trace of the first release lacks two columns. Nothing followed then. */
type AnyTrace = Omit<Trace, 'beam' | 'followed'> & Partial<Trace>;

export function summarise(traces: readonly AnyTrace[]): TraceSummary {
  const counts = { contract: 0, escalate: 0, fallback: 0, cut: 0 };
  let widths = 0;
  let distances = 0;
  let followed = 0;
  let total = 0;
  for (const trace of traces) {
    trace.action.forEach((code, row) => {
      const action = ACTIONS[code]!;
      counts[action]++;
      if (action === 'contract' || action === 'escalate') widths += trace.width[row]!;
      distances += trace.distances[row]!;
      followed += trace.followed?.[row] ?? 0;
      total++;
    });
  }
  const warm = counts.contract + counts.escalate;
  return {
    meanWidth: widths / warm,
    warmStartRate: warm / total,
    followRate: followed / total,
    escalationRate: counts.escalate / total,
    fallbackRate: counts.fallback / total,
    cutRate: counts.cut / total,
    distancesPerInsert: distances / total,
  };
}

export function ratiosIn(traces: readonly Pick<Trace, 'ratio'>[]): number[] {
  return traces.flatMap(({ ratio }) => [...ratio]);
}
