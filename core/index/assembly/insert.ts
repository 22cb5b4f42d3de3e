// One insertion: lines 7 and 10 to 18 of the paper's Algorithm 1. ../slipstream.ts decides how each one starts.
import { admit, beamSize, clearBeam, descendTo, searchLayer } from './beam';
import { aimAt, measure, measuredAt } from './distance';
import { distanceOf, idOf, keyAt, keyOf, setKey } from './keys';
import { levelOf, meetAll } from './layers';
import { connect, setLinks } from './link';
import { beam, chosen, pending, seeds, setId } from './memory';

let seedCount: u32 = 0;
let neighbourCount: u32 = 0;
let landing: f32 = 0;

/** Squared. */
export function distanceBetween(id: u32, other: u32): f32 {
  aimAt(id);
  setId(pending, 0, other);
  measure(1);
  return measuredAt(0);
}

/**
 * Inserts into layer 0. The search starts from where the upper layers lead, if it is to `descend`, and from this thread's
 * last node and its candidates, if it is `warm`.
 */
export function insertBottom(id: u32, width: u32, warm: bool, descend: bool): void {
  aimAt(id);
  clearBeam();
  if (id > 0) {
    if (descend) {
      descendTo(0, 1);
      landing = distanceOf(keyAt(beam, 0));
    }
    if (warm) admit(meetAll(seeds, seedCount, 0), width);
    searchLayer(0, width);
  }
  neighbourCount = connect(id, 0, beam, beamSize);
  setId(seeds, 0, id);
  for (let place: u32 = 0; place < beamSize; place++) setId(seeds, place + 1, idOf(keyAt(beam, place)));
  seedCount = beamSize + 1;
}

/** Inserts with no search, and one link. Nothing links back, as queries reach it by stepping through time. */
export function insertRider(id: u32, carrier: u32): void {
  setKey(chosen, 0, keyOf(0, carrier));
  setLinks(id, 0, chosen, 1);
}

/** The squared distance from the last node that descended to where the upper layers led it. */
export function landingDistance(): f32 {
  return landing;
}

/** From the bottom up, so that another thread never descends onto a node that has no links below. */
export function insertAbove(id: u32, width: u32): void {
  for (let layer: u32 = 1; id > 0 && layer <= levelOf(id); layer++) {
    aimAt(id);
    clearBeam();
    descendTo(layer, 1);
    searchLayer(layer, width);
    connect(id, layer, beam, beamSize);
  }
}

function meanDistance(keys: usize, count: u32, squared: bool): f32 {
  let sum: f32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const distance = distanceOf(keyAt(keys, index));
    sum += squared ? distance : sqrt<f32>(distance);
  }
  return count > 0 ? sum / f32(count) : 0;
}

/** After `insertBottom`: the mean distance to the neighbours that it chose. */
export function neighbourScale(squared: bool): f32 {
  return meanDistance(chosen, neighbourCount, squared);
}

/** After `insertBottom`: the mean distance to its nearest candidates, chosen or not. */
export function candidateScale(count: u32, squared: bool): f32 {
  return meanDistance(beam, min<u32>(count, beamSize), squared);
}
