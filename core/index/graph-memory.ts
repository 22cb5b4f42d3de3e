// Creates and grows the memory that holds one graph.
import { ReelseekError } from '../base/errors.ts';
import { type KernelName, kernelModule, type SharedGraph } from './kernel.ts';
import { layoutOf, MAX_DIMENSION, PAGE_BYTES, pagesFor, type Shape, shardCapacity, storedRegions } from './layout.ts';

/** Nodes. Their memory is taken whether or not another batch comes. */
const MOST_CLAIMED = 8192;

export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new ReelseekError('invalid', `The ${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

/** The rotation is part of the snapshot format: the same xorshift sequence gives the same signs for ever. */
function writeSigns({ memory, layout }: SharedGraph): void {
  const signs = new Float32Array(memory.buffer, layout.signs, 2 * layout.stride);
  let state = 0x9e3779b9;
  for (let index = 0; index < signs.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    signs[index] = state & 0x10000 ? 1 : -1;
  }
}

export function newGraph(shape: Shape, threads: number, kernel: KernelName): SharedGraph {
  requireInteger('dimension', shape.dimension, 1, MAX_DIMENSION);
  if (![4, 8].includes(shape.bits)) throw new ReelseekError('invalid', `A code has 4 or 8 bits, not ${shape.bits}.`);
  requireInteger('degree', shape.degree, 2, 32);
  requireInteger('capacity', shape.capacity, 1, shardCapacity(shape.dimension));
  requireInteger('number of threads', threads, 1, 64);
  const layout = layoutOf(shape, threads);
  const limits = { initial: pagesFor(layout, 0), maximum: pagesFor(layout, shape.capacity) };
  const graph = { module: kernelModule(kernel), memory: new WebAssembly.Memory({ ...limits, shared: true }), layout };
  writeSigns(graph);
  return graph;
}

export function growFor({ memory, layout }: SharedGraph, nodes: number): void {
  const missing = pagesFor(layout, nodes) - memory.buffer.byteLength / PAGE_BYTES;
  if (missing > 0) memory.grow(missing);
}

/**
 * Has the system hand over the pages that some coming nodes will need, a few at each step. That first touch can cost more
 * than encoding the nodes, and threads queue for it, so it is best done by one of them while the others insert.
 */
export function* claimPages(graph: SharedGraph, firstNode: number, nodes: number): Generator<void> {
  const { codes, codeBytes, layers, listBytes, capacity } = graph.layout;
  const end = Math.min(capacity, firstNode + Math.min(nodes, MOST_CLAIMED));
  growFor(graph, end);
  const bytes = new Uint8Array(graph.memory.buffer);
  // A page of 4 kB holds at least this many nodes' codes, or lists.
  const step = Math.floor(4096 / Math.max(codeBytes, listBytes));
  for (let node = firstNode; node < end; node += step) {
    bytes[codes + node * codeBytes] = 0;
    bytes[layers[0]! + node * listBytes] = 0;
    yield;
  }
}

export function storedBytes({ memory, layout }: SharedGraph, size: number, cells: number): Uint8Array[] {
  return storedRegions(layout, size, cells).map(([start, bytes]) => new Uint8Array(memory.buffer, start, bytes));
}
