// The kernel's exports. ../kernel.ts gives their types to TypeScript.
import { distanceCount } from './distance';
import { encode } from './encode';
import { levelOf, listOf } from './layers';
import { codeOf, packed, scales } from './memory';
import { resultCount } from './query';

export { gather, setCellRegions } from './cells';
export {
  candidateScale,
  distanceBetween,
  insertAbove,
  insertBottom,
  insertRider,
  landingDistance,
  neighbourScale,
} from './insert';
export { setRegions, setScratch, setShape } from './memory';
export {
  beginQuery,
  enterFromAbove,
  forgetResults,
  measureCentres,
  measureRange,
  offerRange,
  openCell,
  scan,
  setQueryRegions,
  walk,
} from './query';

/** Stores `count` vectors as the nodes from `firstId` on. One that is zero or not finite gets a scale of 0. */
export function encodeNodes(source: usize, dimension: u32, firstId: u32, count: u32): void {
  for (let id = firstId; id < firstId + count; id++, source += dimension << 2) {
    store<f32>(scales + (id << 2), encode(source, dimension, codeOf(id), packed));
    // A page that is read before it is first written is mapped twice, and the second time interrupts every core.
    for (let layer: u32 = 0; layer <= levelOf(id); layer++) store<u32>(listOf(id, layer), 0);
  }
}

export function distancesSoFar(): u32 {
  return distanceCount;
}

export function resultsFound(): u32 {
  return resultCount;
}
