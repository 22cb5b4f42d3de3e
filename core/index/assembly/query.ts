// Searches: a best-first walk of layer 0, and a scan. One thread runs them, and never during an insertion.
import { beamSize, clearBeam, descendTo, EXPANDED_TOGETHER } from './beam';
import { aimAtCode, distanceCount, measure, measuredAt, measureRun } from './distance';
import { encode } from './encode';
import { heapPush, heapReplace, idOf, keyAt, keyOf } from './keys';
import { beginVisit, meet, meetNeighbours } from './layers';
import { beam, hidden, idAt, pending, queryCode, setId } from './memory';

const SCAN_BLOCK: u32 = 256;

/** A heap of the nodes that have been measured and not expanded. */
let frontier: usize = 0;
let frontierSize: u32 = 0;
/** A heap of the nearest visible nodes. Its keys are inverted, so the worst is on top. */
let results: usize = 0;
let countAtStart: u32 = 0;
let wanted: u32 = 0;
export let resultCount: u32 = 0;

export function setQueryRegions(frontierAt: usize, resultsAt: usize): void {
  frontier = frontierAt;
  results = resultsAt;
}

/** False if the vector is zero or not finite. */
export function beginQuery(vector: usize, dimension: u32, count: u32): bool {
  const scale = encode(vector, dimension, queryCode);
  aimAtCode(queryCode, scale);
  countAtStart = distanceCount;
  wanted = count;
  resultCount = 0;
  frontierSize = 0;
  return scale > 0;
}

function worstResult(): u64 {
  return resultCount < wanted ? u64.MAX_VALUE : ~keyAt(results, 0);
}

function offer(key: u64): void {
  if (load<u8>(hidden + idOf(key)) !== 0) return;
  if (resultCount < wanted) heapPush(results, resultCount++, ~key);
  else heapReplace(results, resultCount, ~key);
}

/** Measures what is pending. Hidden nodes join the frontier like any other: they still lead somewhere. */
function discover(count: u32, keepAll: bool): void {
  measure(count);
  for (let index: u32 = 0; index < count; index++) {
    const key = keyOf(measuredAt(index), idAt(pending, index));
    const near = key < worstResult();
    if (near) offer(key);
    if (near || keepAll) heapPush(frontier, frontierSize++, key);
  }
}

/** Starts a walk where the upper layers lead. */
export function enterFromAbove(width: u32): void {
  clearBeam();
  descendTo(0, width);
  beginVisit();
  let count: u32 = 0;
  for (let place: u32 = 0; place < beamSize; place++) count = meet(idOf(keyAt(beam, place)), count);
  discover(count, true);
}

/** Starts a walk from every `step`th node at once. */
export function enterEverywhere(size: u32, step: u32): void {
  beginVisit();
  let count: u32 = 0;
  for (let id: u32 = 0; id < size; id += step) {
    count = meet(id, count);
    if (count < SCAN_BLOCK) continue;
    discover(count, true);
    count = 0;
  }
  discover(count, true);
}

/**
 * Expands nodes, nearest first, until none can improve the results and the query has spent `atLeast` distances. Beside its
 * stored links each node leads to the ids before and after it, which are its neighbours in time, so none is unreachable.
 */
export function walk(size: u32, atLeast: u32): void {
  while (frontierSize > 0) {
    const hasBudget = distanceCount - countAtStart < atLeast;
    if (!hasBudget && keyAt(frontier, 0) > worstResult()) break;
    let count: u32 = 0;
    for (let taken: u32 = 0; taken < EXPANDED_TOGETHER && frontierSize > 0; taken++) {
      const id = idOf(keyAt(frontier, 0));
      frontierSize--;
      heapReplace(frontier, frontierSize, keyAt(frontier, frontierSize));
      count = meetNeighbours(id, 0, count);
      if (id > 0) count = meet(id - 1, count);
      if (id + 1 < size) count = meet(id + 1, count);
    }
    discover(count, hasBudget);
  }
}

function offerRun(first: u32, count: u32): void {
  let worst = worstResult();
  for (let index: u32 = 0; index < count; index++) {
    const key = keyOf(measuredAt(index), first + index);
    if (key >= worst) continue;
    offer(key);
    worst = worstResult();
  }
}

/** Measures every node of a range. */
export function scan(start: u32, end: u32): void {
  while (end - start >= 4) {
    const count = min<u32>(SCAN_BLOCK, (end - start) & ~3);
    measureRun(start, count);
    offerRun(start, count);
    start += count;
  }
  for (let id = start; id < end; id++) setId(pending, id - start, id);
  measure(end - start);
  offerRun(start, end - start);
}
