// Lines 5 to 19 of Algorithm 1: inserting one segment, each frame from the candidates of the one before.
import { type Action, actionFor, ACTIONS, nextWidth, proximityRatio } from './controller.ts';
import { beamFor, follows, mayRide, nextLanding, rides } from './following.ts';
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

function inMetric(squared: number, { metric }: IndexSettings): number {
  return metric === 'squared' ? squared : Math.sqrt(squared);
}

function apart(kernel: Kernel, id: number, other: number, settings: IndexSettings): number {
  return inMetric(kernel.distanceBetween(id, other), settings);
}

function localScaleOf(kernel: Kernel, { localScale, metric }: IndexSettings): number {
  const squared = metric === 'squared';
  return localScale === 'neighbours'
    ? kernel.neighbourScale(squared)
    : kernel.candidateScale(SCALE_CANDIDATES, squared);
}

export function measureSteps(kernel: Kernel, { firstId, settings, trace }: Batch, start: number, end: number): void {
  for (let row = Math.max(1, start); row < end; row++)
    trace.step[row] = apart(kernel, firstId + row, firstId + row - 1, settings);
}

/** The kernel holds the rest of the paper's cache: the anchor's candidates, which include its neighbours. */
export function insertSegment(kernel: Kernel, thread: number, batch: Batch, start: number, end: number): void {
  const { firstId, settings, trace } = batch;
  let width = settings.initialWidth;
  let localScale = 0;
  let landing = 0;
  let carrier = 0;

  for (let row = start; row < end; row++) {
    const id = firstId + row;
    const before = kernel.distancesSoFar();
    const ratio = row === start ? NaN : proximityRatio(trace.step[row]!, localScale);
    const action: Action = row === start ? 'cut' : actionFor(ratio, settings);
    const warm = action === 'contract' || action === 'escalate';
    const followed = warm && follows(trace.step[row]!, landing, settings);
    const allowed = warm ? width : settings.fallbackWidth;
    const riding = followed && mayRide(id, settings) && rides(apart(kernel, id, carrier, settings), landing, settings);
    const beam = riding ? 0 : beamFor(allowed, followed, settings);

    if (riding) kernel.insertRider(id, carrier);
    else {
      kernel.insertBottom(id, beam, warm, !followed);
      if (!followed && id > 0) landing = nextLanding(landing, inMetric(kernel.landingDistance(), settings));
      localScale = localScaleOf(kernel, settings);
      kernel.insertAbove(id, settings.upperWidth);
      carrier = id;
    }

    trace.ratio[row] = ratio;
    trace.width[row] = allowed;
    trace.beam[row] = beam;
    trace.followed[row] = Number(followed);
    trace.action[row] = ACTIONS.indexOf(action);
    trace.thread[row] = thread;
    trace.distances[row] = distancesSince(kernel, before);
    width = nextWidth(width, action, settings);
  }
}
