// Where the default departs from the paper: a frame that is very like the last one follows it, and skips the descent.
// One that is nearer still rides with it, and makes no search at all.
//
// The proximity ratio cannot decide that. A search that skips the descent finds poorer neighbours, which widens the local
// scale, which lowers the next ratio, until nothing descends. So the step is compared with where descents land instead.
import { LAYER_STEP } from './layout.ts';
import type { IndexSettings } from './settings.ts';

/** The weight of the latest descent in the running mean of where they land. */
const LATEST = 1 / 8;
/** A narrower beam than this saves no time. */
const NARROWEST = 4;

/** True if the frame before is a much better place to start than a descent is likely to find. */
export function follows(step: number, landing: number, { followWithin }: IndexSettings): boolean {
  return step < followWithin * landing;
}

/** Descents end on the nodes of the upper layers, so those need links of their own. */
export function mayRide(id: number, { rideWithin }: IndexSettings): boolean {
  return rideWithin > 0 && id % LAYER_STEP !== 0;
}

/** True if a frame is so near to the last one that searched, its carrier, that a search would find the same again. */
export function rides(fromCarrier: number, landing: number, { rideWithin }: IndexSettings): boolean {
  return fromCarrier < rideWithin * landing;
}

/** A segment's running mean, which is 0 before its first descent. */
export function nextLanding(mean: number, latest: number): number {
  return mean === 0 ? latest : mean + LATEST * (latest - mean);
}

/** The beam of an insertion that is allowed `width`. One that follows is already among its neighbours, and takes half. */
export function beamFor(width: number, followed: boolean, { warmStart, beamShare }: IndexSettings): number {
  if (!warmStart) return width;
  return Math.min(width, Math.max(NARROWEST, Math.ceil(width * beamShare * (followed ? 0.5 : 1))));
}
