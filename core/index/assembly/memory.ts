// Where things are in the shared memory. ../layout.ts chooses the addresses; globals belong to one thread's instance.

/** The dimension, rounded up to a multiple of 64. */
export let stride: usize = 0;
/** Whether a node's code has two dimensions in each byte. A query's never has. */
export let packed: bool = false;
export let codeBytes: usize = 0;
/** M. Layer 0 holds twice as many links. */
export let degree: u32 = 0;
export let capacity: u32 = 0;

/** One random ±1 for each dimension, for each of the rotation's two rounds. */
export let signs: usize = 0;
/** For each node, 1 over the length of its code. */
export let scales: usize = 0;
/** For each node, a byte that is not zero if searches must leave it out. */
export let hidden: usize = 0;
export let links: usize = 0;
export let codes: usize = 0;

/** The widest beam that an insertion may ask for. */
const MAX_WIDTH: u32 = 1024;

export let rotated: usize = 0;
export let probe: usize = 0;
/** The mask of a packed byte's low half. It is read from memory, as V8 would assemble a constant at every use. */
export let lowHalves: usize = 0;
/** The ids that `measure` reads, and the distances that it writes. */
export let pending: usize = 0;
export let measured: usize = 0;
export let beam: usize = 0;
export let seeds: usize = 0;
export let chosen: usize = 0;
export let rivals: usize = 0;
export let visited: usize = 0;

export function setShape(dimensions: usize, bytes: usize, linksPerNode: u32, nodes: u32): void {
  stride = dimensions;
  codeBytes = bytes;
  packed = bytes < dimensions;
  degree = linksPerNode;
  capacity = nodes;
}

export function setRegions(signsAt: usize, scalesAt: usize, hiddenAt: usize, linksAt: usize, codesAt: usize): void {
  signs = signsAt;
  scales = scalesAt;
  hidden = hiddenAt;
  links = linksAt;
  codes = codesAt;
}

/** Divides up this thread's own memory, of which it uses `5 * stride + 2 * capacity` bytes and under 128 KiB more. */
export function setScratch(start: usize): void {
  const list: usize = (MAX_WIDTH + 8) * 8;
  rotated = start;
  probe = rotated + 4 * stride;
  lowHalves = probe + stride + 16;
  v128.store(lowHalves, i8x16.splat(15));
  pending = probe + stride + 64;
  measured = pending + list;
  beam = measured + list;
  seeds = beam + list;
  chosen = seeds + list;
  rivals = chosen + list;
  visited = rivals + list;
}

export function codeOf(id: u32): usize {
  return codes + id * codeBytes;
}

export function scaleOf(id: u32): f32 {
  return load<f32>(scales + (id << 2));
}

export function idAt(list: usize, index: u32): u32 {
  return load<u32>(list + (index << 2));
}

export function setId(list: usize, index: u32, id: u32): void {
  store<u32>(list + (index << 2), id);
}
