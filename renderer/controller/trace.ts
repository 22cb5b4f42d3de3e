// The recent insertions that the charts draw, gathered from the engine's events.
import type { ControllerSettings, ControllerState, Insertion } from '../../core/engine/contract/controller.ts';

const TRACE_CAPACITY = 240;

export interface TracedInsertion extends Insertion {
  /** Insertions just before this one were thinned out. */
  afterGap: boolean;
  /** The first insertion seen under new settings. */
  retuned: boolean;
}

export interface Trace {
  state: ControllerState;
  /** Oldest first, and at most `TRACE_CAPACITY`. */
  insertions: readonly TracedInsertion[];
  /** The settings when the last insertion arrived. */
  insertedWith: ControllerSettings;
}

export function totalOf({ counts }: ControllerState): number {
  return counts.contract + counts.escalate + counts.fallback + counts.cut;
}

export function sameSettings(a: ControllerSettings, b: ControllerSettings): boolean {
  return (Object.keys(a) as (keyof ControllerSettings)[]).every((name) => a[name] === b[name]);
}

function beganAgain(before: ControllerState, now: ControllerState): boolean {
  return totalOf(now) < totalOf(before) || (now.rebuild !== null && before.rebuild === null);
}

/** Where a run overlaps what is held, as the first event after a snapshot may, the run wins. */
export function extendTrace(trace: Trace | null, state: ControllerState): Trace {
  const earlier = trace && !beganAgain(trace.state, state) ? trace : { insertions: [], insertedWith: state.settings };
  const [first] = state.insertions;
  if (!first) return { ...earlier, state };

  const insertions = earlier.insertions.filter(({ sequence }) => sequence < first.sequence);
  const retuned = insertions.length > 0 && !sameSettings(earlier.insertedWith, state.settings);
  for (const insertion of state.insertions) {
    const previous = insertions.at(-1);
    insertions.push({
      ...insertion,
      afterGap: previous !== undefined && insertion.sequence > previous.sequence + 1,
      retuned: retuned && insertion === first,
    });
  }
  return { state, insertions: insertions.slice(-TRACE_CAPACITY), insertedWith: state.settings };
}

/** The nearest insertion before or after `index` that did not start warm, or -1. */
export function nextColdStart(insertions: readonly Insertion[], index: number, direction: -1 | 1): number {
  for (let at = index + direction; insertions[at]; at += direction) {
    if (!isWarmStart(insertions[at]!)) return at;
  }
  return -1;
}

export function isWarmStart({ action }: Insertion): boolean {
  return action === 'contract' || action === 'escalate';
}
