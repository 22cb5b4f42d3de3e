// The kernel's exports. ../kernel.ts gives their types to TypeScript.
import { distanceCount } from './distance';
import { encode } from './encode';
import { codeOf, scales } from './memory';
import { resultCount } from './query';


export { candidateScale, insertAbove, insertBottom, neighbourScale, stepTo } from './insert';
export { setRegions, setScratch, setShape } from './memory';
export { beginQuery, enterEverywhere, enterFromAbove, scan, setQueryRegions, walk } from './query';

/** Stores `count` vectors as the nodes from `firstId` on. One that is zero or not finite gets a scale of 0. */
export function encodeNodes(source: usize, dimension: u32, firstId: u32, count: u32): void {
  for (let id = firstId; id < firstId + count; id++, source += dimension << 2) {
    store<f32>(scales + (id << 2), encode(source, dimension, codeOf(id)));
  }
}

export function distancesSoFar(): u32 {
  return distanceCount;
}

export function resultsFound(): u32 {
  return resultCount;
}
