// What the paper predicts of the controller's work, from the tail model and the length of a segment.
import type { IndexSettings } from '../settings.ts';
import { survival, type TailModel } from './erlang.ts';

/** P_ws: the share of insertions that start warm, in segments of a mean length. */
export function warmStartRate(tail: TailModel, fallbackRatio: number, segmentLength: number): number {
  return ((segmentLength - 1) / segmentLength) * (1 - survival(tail, fallbackRatio));
}

/** E[ef]: the mean width over a run of warm starts that only ever contracts. */
export function expectedWidth(
  runLength: number,
  settings: Pick<IndexSettings, 'initialWidth' | 'minWidth' | 'stepDown'>,
): number {
  const { initialWidth, minWidth, stepDown } = settings;
  const falling = Math.min(runLength, stepDown > 0 ? Math.ceil((initialWidth - minWidth) / stepDown) : Infinity);
  return (
    (falling * initialWidth - (stepDown * falling * (falling - 1)) / 2 + (runLength - falling) * minWidth) / runLength
  );
}

/** β*: the share of escalations at which the width neither rises nor falls. */
export function driftBalance({ stepUp, stepDown }: Pick<IndexSettings, 'stepUp' | 'stepDown'>): number {
  return stepDown / (stepUp + stepDown);
}

/** m: the mean change in width for each warm start, when a share `pressure` of them escalate. */
export function meanDrift(pressure: number, { stepUp, stepDown }: Pick<IndexSettings, 'stepUp' | 'stepDown'>): number {
  return stepUp * pressure - stepDown * (1 - pressure);
}
