// The graph's storage. Every 16th node is in layer 1, every 256th in layer 2, and so on: on a stream that covers the
// footage more evenly than random levels do, it needs no table, and node 0 is the entry point for good.
import { capacity, degree, links, pending, setId, visited } from './memory';

export const TOP_LAYER: u32 = 4;
/** A list is one word for its length and lock, and then the ids. */
const LOCKED: u32 = 1 << 31;

export function levelOf(id: u32): u32 {
  return min<u32>(TOP_LAYER, ctz<u32>(id) >> 2);
}

export function limitOf(layer: u32): u32 {
  return layer === 0 ? 2 * degree : degree;
}

export function listOf(id: u32, layer: u32): usize {
  let slot = id >> (layer << 2);
  for (let below: u32 = 0; below < layer; below++) slot += (capacity >> (below << 2)) + 1;
  return links + slot * (8 * degree + 4);
}

/** Readers take no lock. While a list is rewritten they see a mixture of old and new ids, all of them valid. */
export function lengthOf(list: usize): u32 {
  return atomic.load<u32>(list) & ~LOCKED;
}

/** Returns the list's length. */
export function lock(list: usize): u32 {
  let length = lengthOf(list);
  while (atomic.cmpxchg<u32>(list, length, length | LOCKED) !== length) length = lengthOf(list);
  return length;
}

export function unlock(list: usize, length: u32): void {
  atomic.store<u32>(list, length);
}

let visit: u16 = 0;

/** Forgets which nodes have been met. */
export function beginVisit(): void {
  if (++visit !== 0) return;
  memory.fill(visited, 0, capacity << 1);
  visit = 1;
}

/** Appends a node to `pending` unless it has been met, and returns the new count. No branch: it would be mispredicted. */
export function meet(id: u32, count: u32): u32 {
  const mark = visited + (id << 1);
  const isNew = u32(load<u16>(mark) !== visit);
  store<u16>(mark, visit);
  setId(pending, count, id);
  return count + isNew;
}

/** `meet` for each of `length` ids. */
export function meetAll(ids: usize, length: u32, count: u32): u32 {
  const marks = visited;
  const now = visit;
  let next = pending + (count << 2);
  for (const end = ids + (length << 2); ids < end; ids += 4) {
    const id = load<u32>(ids);
    const mark = marks + (id << 1);
    store<u32>(next, id);
    next += u32(load<u16>(mark) !== now) << 2;
    store<u16>(mark, now);
  }
  return u32(next - pending) >> 2;
}

export function meetNeighbours(id: u32, layer: u32, count: u32): u32 {
  const list = listOf(id, layer);
  return meetAll(list + 4, lengthOf(list), count);
}
