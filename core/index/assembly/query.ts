// Searches: a best-first walk of layer 0, a look into cells, and a scan. They never run during an insertion.
import { beamSize, clearBeam, descendTo, EXPANDED_TOGETHER, searchLayer } from './beam';
import { centreOf, membersOf, sizeOf } from './cells';
import { aimAtQuery, distanceCount, measure, measuredAt, measureFar, measureRun } from './distance';
import { encode } from './encode';
import { distanceOf, heapPush, heapReplace, idOf, keyAt, keyOf } from './keys';
import { beginVisit, meet, meetAll, meetNeighbours } from './layers';
import { beam, hidden, idAt, measured, pending, setId } from './memory';

const SCAN_BLOCK: u32 = 256;

let queryCode: usize = 0;
/** A heap of the nodes that have been measured and not expanded. */
let frontier: usize = 0;
let frontierSize: u32 = 0;
/** A heap of the nearest visible nodes. Its keys are inverted, so the worst is on top. */
let results: usize = 0;
let countAtStart: u32 = 0;
let wanted: u32 = 0;
/** No key from this one up is a result. */
let ceiling: u64 = 0;
export let resultCount: u32 = 0;

export function setQueryRegions(queryAt: usize, frontierAt: usize, resultsAt: usize): void {
  queryCode = queryAt;
  frontier = frontierAt;
  results = resultsAt;
}

/** Looks for `count` nodes within a squared distance. Returns the query's scale, which is 0 if it is zero or not finite. */
export function beginQuery(vector: usize, dimension: u32, count: u32, farthest: f32): f32 {
  const scale = encode(vector, dimension, queryCode, false);
  aimAtQuery(queryCode, scale);
  ceiling = keyOf(farthest, 0);
  countAtStart = distanceCount;
  wanted = count;
  resultCount = 0;
  frontierSize = 0;
  return scale;
}

export function forgetResults(): void {
  resultCount = 0;
}

function worstResult(): u64 {
  return resultCount < wanted ? ceiling : ~keyAt(results, 0);
}

function offer(key: u64): void {
  if (load<u8>(hidden + idOf(key)) !== 0) return;
  if (resultCount < wanted) heapPush(results, resultCount++, ~key);
  else heapReplace(results, resultCount, ~key);
}

/** Measures what is pending. Hidden nodes join the frontier like any other: they still lead somewhere. */
function discover(count: u32, keepAll: bool): void {
  measureFar(count);
  for (let index: u32 = 0; index < count; index++) {
    const key = keyOf(measuredAt(index), idAt(pending, index));
    const near = key < worstResult();
    if (near) offer(key);
    if (near || keepAll) heapPush(frontier, frontierSize++, key);
  }
}

/** Starts a walk where the upper layers lead, or where a beam of `bottomWidth` then leads in layer 0. */
export function enterFromAbove(width: u32, bottomWidth: u32): void {
  clearBeam();
  descendTo(0, width);
  if (bottomWidth > 0) searchLayer(0, bottomWidth);
  beginVisit();
  let count: u32 = 0;
  for (let place: u32 = 0; place < beamSize; place++) count = meet(idOf(keyAt(beam, place)), count);
  discover(count, true);
}

/** Writes the squared distance to each cell's centre. */
export function measureCentres(cells: u32, target: usize): void {
  measureRun(centreOf(0), (cells + 3) & ~3, target);
}

/** Measures a cell's members, from which a walk can go on. Returns the sum of their cosines' squared errors. */
export function openCell(cell: u32, expectedCosine: f32): f32 {
  const count = meetAll(membersOf(cell), sizeOf(cell), 0);
  discover(count, false);
  let sum: f32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const error: f32 = 1 - measuredAt(index) / 2 - expectedCosine;
    sum += error * error;
  }
  return sum;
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

function offerRun(first: u32, count: u32, distances: usize): void {
  let worst = worstResult();
  for (let four: u32 = 0; four < count; four += 4) {
    if (!v128.any_true(f32x4.le(v128.load(distances + (four << 2)), f32x4.splat(distanceOf(worst))))) continue;
    for (let index = four; index < min(count, four + 4); index++) {
      const key = keyOf(load<f32>(distances + (index << 2)), first + index);
      if (key >= worst) continue;
      offer(key);
      worst = worstResult();
    }
  }
}

/** Measures every node of a range. */
export function scan(start: u32, end: u32): void {
  while (end - start >= 4) {
    const count = min<u32>(SCAN_BLOCK, (end - start) & ~3);
    measureRun(start, count, measured);
    offerRun(start, count, measured);
    start += count;
  }
  for (let id = start; id < end; id++) setId(pending, id - start, id);
  measure(end - start);
  offerRun(start, end - start, measured);
}

/** Any thread's share of a long scan, a multiple of 4 nodes. A scan has no frontier, so the distances go there. */
export function measureRange(queryScale: f32, start: u32, end: u32): void {
  aimAtQuery(queryCode, queryScale);
  measureRun(start, end - start, frontier + (start << 2));
}

/** After `measureRange`, on the thread that began the query. */
export function offerRange(start: u32, end: u32): void {
  offerRun(start, end - start, frontier + (start << 2));
}
