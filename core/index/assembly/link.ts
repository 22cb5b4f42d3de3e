// HNSW's SelectNeighbors, and linking in both directions.
import { aimAt, measure, measuredAt } from './distance';
import { distanceOf, idOf, insertSorted, keyAt, keyOf, setKey } from './keys';
import { limitOf, listOf, lock, unlock } from './layers';
import { chosen, idAt, pending, rivals, setId } from './memory';

/** Thins sorted candidates in place to at most `limit` that lie in different directions. Returns how many stay. */
function thin(candidates: usize, count: u32, limit: u32): u32 {
  for (let kept: u32 = 1; kept < min<u32>(count, limit); kept++) {
    const rest = count - kept;
    for (let index: u32 = 0; index < rest; index++) setId(pending, index, idOf(keyAt(candidates, kept + index)));
    aimAt(idOf(keyAt(candidates, kept - 1)));
    measure(rest);
    count = kept;
    for (let index: u32 = 0; index < rest; index++) {
      const key = keyAt(candidates, kept + index);
      const apart = measuredAt(index);
      setKey(candidates, count, key);
      // Copies of one frame would fill each other's lists and cut themselves off, so one stands for all.
      count += u32(apart >= distanceOf(key)) & u32(apart > 0);
    }
  }
  return min<u32>(count, limit);
}

function writeList(list: usize, keys: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++) setId(list + 4, index, idOf(keyAt(keys, index)));
  unlock(list, count);
}

function linkBack(from: u32, to: u32, layer: u32): void {
  const list = listOf(from, layer);
  const length = lock(list);
  if (length < limitOf(layer)) {
    setId(list + 4, length, to);
    unlock(list, length + 1);
    return;
  }
  memory.copy(pending, list + 4, length << 2);
  setId(pending, length, to);
  aimAt(from);
  measure(length + 1);
  for (let index: u32 = 0; index <= length; index++) {
    insertSorted(rivals, index, keyOf(measuredAt(index), idAt(pending, index)));
  }
  // Leaving room means that a popular node is not thinned again by each of its next few neighbours.
  writeList(list, rivals, thin(rivals, length + 1, length - (length >> 2)));
}

export function setLinks(id: u32, layer: u32, keys: usize, count: u32): void {
  const list = listOf(id, layer);
  lock(list);
  writeList(list, keys, count);
}

/** Links a node to the best of its sorted candidates. Leaves them in `chosen`, and returns how many there are. */
export function connect(id: u32, layer: u32, candidates: usize, count: u32): u32 {
  memory.copy(chosen, candidates, count << 3);
  const kept = thin(chosen, count, limitOf(layer));
  setLinks(id, layer, chosen, kept);
  for (let index: u32 = 0; index < kept; index++) linkBack(idOf(keyAt(chosen, index)), id, layer);
  return kept;
}
