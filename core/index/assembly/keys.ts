// A candidate is one integer that sorts by distance: the distance's bits, then the id, then a flag.

export const EXPANDED: u64 = 1;

export function keyOf(distance: f32, id: u32): u64 {
  return (u64(reinterpret<u32>(distance)) << 32) | u64(id << 1);
}

export function idOf(key: u64): u32 {
  return u32(key) >> 1;
}

export function distanceOf(key: u64): f32 {
  return reinterpret<f32>(u32(key >> 32));
}

export function keyAt(list: usize, index: u32): u64 {
  return load<u64>(list + (index << 3));
}

export function setKey(list: usize, index: u32, key: u64): void {
  store<u64>(list + (index << 3), key);
}

/** Puts a key into a sorted list, overwriting the entry at `last`, and returns its place. */
export function insertSorted(list: usize, last: u32, key: u64): u32 {
  let at = list + (last << 3);
  for (; at > list; at -= 8) {
    const before = load<u64>(at - 8);
    if (before < key) break;
    store<u64>(at, before);
  }
  store<u64>(at, key);
  return u32(at - list) >> 3;
}

/** Adds to a binary min-heap of `size` keys. */
export function heapPush(heap: usize, size: u32, key: u64): void {
  let at = size;
  while (at > 0) {
    const parent = (at - 1) >> 1;
    const above = keyAt(heap, parent);
    if (above < key) break;
    setKey(heap, at, above);
    at = parent;
  }
  setKey(heap, at, key);
}

/** Replaces the smallest of a heap's `size` keys. */
export function heapReplace(heap: usize, size: u32, key: u64): void {
  let at: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * at + 1) {
    child += u32(child + 1 < size) & u32(keyAt(heap, child + 1) < keyAt(heap, child));
    const below = keyAt(heap, child);
    if (key < below) break;
    setKey(heap, at, below);
    at = child;
  }
  setKey(heap, at, key);
}
