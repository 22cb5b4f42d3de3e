// Lines 5 to 19 of Algorithm 1: inserting one segment, each frame from the candidates of the one before.
import { type Action, actionFor, ACTIONS, nextWidth, proximityRatio } from './controller.ts';
import { distancesSince, type Kernel } from './kernel.ts';
import type { IndexSettings } from './settings.ts';
import type { Trace } from './trace.ts';

export interface Batch {
  firstId: number;
  settings: IndexSettings;
  trace: Trace;
}

/** How many candidates the `candidates` scale averages. */
const SCALE_CANDIDATES = 8;

export function measureSteps(kernel: Kernel, { firstId, settings, trace }: Batch, start: number, end: number): void {
  for (let row = Math.max(1, start); row < end; row++) {
    const squared = kernel.stepTo(firstId + row);
    trace.step[row] = settings.metric === 'squared' ? squared : Math.sqrt(squared);
  }
}

/** The kernel holds the rest of the paper's cache: the anchor's candidates, which include its neighbours. */
export function insertSegment(kernel: Kernel, thread: number, batch: Batch, start: number, end: number): void {
  const { firstId, settings, trace } = batch;
  const squared = settings.metric === 'squared';
  let width = settings.initialWidth;
  let localScale = 0;

  for (let row = start; row < end; row++) {
    const before = kernel.distancesSoFar();
    const ratio = row === start ? NaN : proximityRatio(trace.step[row]!, localScale);
    const action: Action = row === start ? 'cut' : actionFor(ratio, settings);
    const warm = action === 'contract' || action === 'escalate';
    const beam = warm ? width : settings.fallbackWidth;

    kernel.insertBottom(firstId + row, beam, warm);
    localScale =
      settings.localScale === 'neighbours'
        ? kernel.neighbourScale(squared)
        : kernel.candidateScale(SCALE_CANDIDATES, squared);
    kernel.insertAbove(firstId + row, settings.upperWidth);
    width = nextWidth(width, action, settings);

    trace.ratio[row] = ratio;
    trace.width[row] = beam;
    trace.action[row] = ACTIONS.indexOf(action);
    trace.thread[row] = thread;
    trace.distances[row] = distancesSince(kernel, before);
  }
}
