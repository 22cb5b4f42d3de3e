// Where one index keeps things in its WebAssembly memory. Space is set aside for every node that it may ever hold, but
// the system gives a page only once it is written to.

/** Bits a dimension. With 8, scores are good to about 0.001. With 4 they are good to 0.005, in half the memory. */
export type Bits = 4 | 8;

export interface Shape {
  dimension: number;
  bits: Bits;
  /** M: the most links of a node in an upper layer. Layer 0 has twice as many. */
  degree: number;
  capacity: number;
}

/** The regions of assembly/cells.ts. */
interface CellLayout {
  /** The most cells that there can be. */
  most: number;
  homes: number;
  members: number;
  sizes: number;
  lengths: number;
  spreads: number;
  /** Working space: a query's distance to each centre. */
  distances: number;
}

export interface Layout extends Shape {
  /** The dimension, rounded up to a multiple of 64. */
  stride: number;
  codeBytes: number;
  /** Bytes in one node's list of links. */
  listBytes: number;
  scratchBytes: number;
  signs: number;
  /** The scales of the cells' centres lie just before these, and their codes just before `codes`. */
  scales: number;
  hidden: number;
  /** The start of each layer's lists, from layer 0 up. */
  layers: number[];
  cells: CellLayout;
  staging: number;
  /** The code of the query that is being answered. */
  query: number;
  /** A walk's heap, or a scan's distance to each node. */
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
/** A cell is split when it fills its slots, into two of at least the fewest members. */
export const CELL = { slots: 64, fewestMembers: 8 };
/** This many vectors can wait to be encoded. */
export const STAGING_ROWS = 512;

/** The kernel's fetching of a code may read this far past its end. */
const READ_AHEAD = 64;

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** The most frames in one index: about a million, and fewer if their codes would take more than 768 MiB. */
export function shardCapacity(dimension: number): number {
  return Math.min(2 ** 20, Math.floor((768 * 2 ** 20) / roundUp(dimension, 64)));
}

export function layoutOf(shape: Shape, threads: number): Layout {
  const { dimension, bits, degree, capacity } = shape;
  const stride = roundUp(dimension, 64);
  const codeBytes = (stride * bits) / 8;
  const most = roundUp(capacity / CELL.fewestMembers, 64);
  const listBytes = 4 + 8 * degree;
  const scratchBytes = roundUp(5 * stride + 2 * capacity + 2 ** 17, 4096);
  let end = PAGE_BYTES;
  const take = (bytes: number, alignment = 4096): number => {
    const start = roundUp(end, alignment);
    end = start + bytes;
    return start;
  };
  return {
    dimension,
    bits,
    degree,
    capacity,
    stride,
    codeBytes,
    listBytes,
    scratchBytes,
    signs: take(8 * stride),
    scales: take(4 * (most + capacity)) + 4 * most,
    hidden: take(capacity),
    layers: Array.from({ length: LAYERS }, (_, layer) => take(((capacity >> (4 * layer)) + 1) * listBytes, 4)),
    cells: {
      most,
      homes: take(4 * capacity),
      members: take(4 * CELL.slots * most),
      sizes: take(4 * most),
      lengths: take(4 * most),
      spreads: take(4 * most),
      distances: take(4 * most),
    },
    staging: take(4 * dimension * STAGING_ROWS),
    query: take(stride),
    frontier: take(8 * capacity + 8),
    results: take(8 * capacity + 8),
    scratch: take(threads * scratchBytes),
    codes: take(most * codeBytes) + most * codeBytes,
  };
}

export function pagesFor(layout: Layout, nodes: number): number {
  return Math.ceil((layout.codes + nodes * layout.codeBytes + READ_AHEAD) / PAGE_BYTES);
}

/** How many of the first `size` nodes are in a layer. */
function nodesInLayer(size: number, layer: number): number {
  return Math.ceil(size / LAYER_STEP ** layer);
}

type Region = [start: number, bytes: number];

function cellRegions({ cells: at, scales, codes, codeBytes }: Layout, size: number, cells: number): Region[] {
  return [
    [at.homes, 4 * size],
    [at.members, 4 * CELL.slots * cells],
    ...[at.sizes, at.lengths, at.spreads, scales - 4 * at.most].map((start): Region => [start, 4 * cells]),
    [codes - at.most * codeBytes, cells * codeBytes],
  ];
}

/** The stretches of memory that make up an index of `size` nodes and so many cells. The rest is working space. */
export function storedRegions(layout: Layout, size: number, cells: number): Region[] {
  return [
    [layout.scales, 4 * size],
    [layout.hidden, size],
    ...layout.layers.map((start, layer): Region => [start, nodesInLayer(size, layer) * layout.listBytes]),
    [layout.codes, size * layout.codeBytes],
    ...(cells > 0 ? cellRegions(layout, size, cells) : []),
  ];
}
