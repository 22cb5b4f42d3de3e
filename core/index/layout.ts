// Where one index keeps things in its WebAssembly memory. Space is set aside for every node that it may ever hold, but
// the system gives a page only once it is written to.

export interface Shape {
  dimension: number;
  /** M: the most links of a node in an upper layer. Layer 0 has twice as many. */
  degree: number;
  capacity: number;
}

export interface Layout extends Shape {
  /** Bytes in one code. */
  stride: number;
  /** Bytes in one node's list of links. */
  listBytes: number;
  scratchBytes: number;
  signs: number;
  scales: number;
  hidden: number;
  /** The start of each layer's lists, from layer 0 up. */
  layers: number[];
  staging: number;
  frontier: number;
  results: number;
  scratch: number;
  /** Last, so that the memory grows with the nodes. */
  codes: number;
}

export const PAGE_BYTES = 65_536;
export const MAX_DIMENSION = 2048;
/** One node in this many is also in the next layer up. */
export const LAYER_STEP = 16;
const LAYERS = 5;
/** Vectors are copied in for encoding this many at a time. */
export const STAGING_ROWS = 2048;

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** The most frames in one index: about a million, and fewer if their codes would take more than 768 MiB. */
export function shardCapacity(dimension: number): number {
  return Math.min(2 ** 20, Math.floor((768 * 2 ** 20) / roundUp(dimension, 64)));
}

export function layoutOf(shape: Shape, threads: number): Layout {
  const { dimension, degree, capacity } = shape;
  const stride = roundUp(dimension, 64);
  const listBytes = 4 + 8 * degree;
  const scratchBytes = roundUp(6 * stride + 2 * capacity + 2 ** 17, 4096);
  let end = PAGE_BYTES;
  const take = (bytes: number, alignment = 4096): number => {
    const start = roundUp(end, alignment);
    end = start + bytes;
    return start;
  };
  return {
    dimension,
    degree,
    capacity,
    stride,
    listBytes,
    scratchBytes,
    signs: take(8 * stride),
    scales: take(4 * capacity),
    hidden: take(capacity),
    layers: Array.from({ length: LAYERS }, (_, layer) => take(((capacity >> (4 * layer)) + 1) * listBytes, 4)),
    staging: take(4 * dimension * STAGING_ROWS),
    frontier: take(8 * capacity + 8),
    results: take(8 * capacity + 8),
    scratch: take(threads * scratchBytes),
    codes: take(0),
  };
}

export function pagesFor(layout: Layout, nodes: number): number {
  return Math.ceil((layout.codes + nodes * layout.stride) / PAGE_BYTES);
}

/** How many of the first `size` nodes are in a layer. */
function nodesInLayer(size: number, layer: number): number {
  return Math.ceil(size / LAYER_STEP ** layer);
}

/** The stretches of memory that make up an index of `size` nodes, as start and length. The rest is working space. */
export function storedRegions(layout: Layout, size: number): [start: number, bytes: number][] {
  return [
    [layout.scales, 4 * size],
    [layout.hidden, size],
    ...layout.layers.map((start, layer): [number, number] => [start, nodesInLayer(size, layer) * layout.listBytes]),
    [layout.codes, size * layout.stride],
  ];
}
