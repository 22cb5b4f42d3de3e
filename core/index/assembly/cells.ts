// Cells: groups of similar nodes, each with a centre that stands for all of them. A node joins the nearest cell among
// those of its links, unless it is much nearer to the node before. A full cell is split in two, so nothing is trained.
import { aimAt, highHalvesOf, measure, measuredAt, measureFar } from './distance';
import { OFFSET, PACKED_OFFSET, quantise } from './encode';
import { idOf, insertSorted, keyAt, keyOf } from './keys';
import { lengthOf, listOf } from './layers';
import { codeOf, idAt, lowHalves, packed, pending, rivals, rotated, scales, seeds, setId, stride } from './memory';

/** These two are also in ../layout.ts. */
const CELL_SLOTS: u32 = 64;
const FEWEST_MEMBERS: u32 = 8;
const SPLIT_ROUNDS = 2;
/** A node stays with the one before it if their squared distance is under this share of that to the nearest centre. */
const STAYS: f32 = 0.5;
/** As a spread, it marks a cell whose members have changed since its centre was worked out. */
const STALE: f32 = -1;

let mostCells: u32 = 0;
/** For each node, its cell. */
let homes: usize = 0;
/** For each cell, its members' ids and their number. */
let members: usize = 0;
let sizes: usize = 0;
/** For each cell, the mean cosine of its members to its centre, and how far they stray from it. */
let lengths: usize = 0;
let spreads: usize = 0;

export function setCellRegions(
  most: u32,
  homesAt: usize,
  membersAt: usize,
  sizesAt: usize,
  lengthsAt: usize,
  spreadsAt: usize,
): void {
  mostCells = most;
  homes = homesAt;
  members = membersAt;
  sizes = sizesAt;
  lengths = lengthsAt;
  spreads = spreadsAt;
}

/** Centres' codes and scales lie just before the nodes', so a centre is measured as a node with a negative id. */
export function centreOf(cell: u32): u32 {
  return cell - mostCells;
}

export function membersOf(cell: u32): usize {
  return members + cell * (CELL_SLOTS << 2);
}

export function sizeOf(cell: u32): u32 {
  return idAt(sizes, cell);
}

function add(cell: u32, id: u32): void {
  setId(membersOf(cell), sizeOf(cell), id);
  setId(sizes, cell, sizeOf(cell) + 1);
  setId(homes, id, cell);
  store<f32>(spreads + (cell << 2), STALE);
}

function storeSums(at: usize, sums: v128): void {
  v128.store(at, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(sums)));
  v128.store(at, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(sums)), 16);
}

/** Points the centre along the sum of the members' codes. */
function placeCentre(cell: u32): void {
  const ids = membersOf(cell);
  const size = sizeOf(cell);
  const mask = v128.load(lowHalves);
  const offsets = i16x8.splat(-i16(size) * (packed ? PACKED_OFFSET : OFFSET));
  for (let at: usize = 0; at < stride; at += 32) {
    let a = offsets;
    let b = offsets;
    let c = offsets;
    let d = offsets;
    for (let index: u32 = 0; index < size; index++) {
      const code = codeOf(idAt(ids, index)) + (packed ? at >> 1 : at);
      const first = packed ? v128.and(v128.load(code), mask) : v128.load(code);
      const second = packed ? highHalvesOf(v128.load(code), mask) : v128.load(code, 16);
      a = i16x8.add(a, i16x8.extend_low_i8x16_u(first));
      b = i16x8.add(b, i16x8.extend_high_i8x16_u(first));
      c = i16x8.add(c, i16x8.extend_low_i8x16_u(second));
      d = i16x8.add(d, i16x8.extend_high_i8x16_u(second));
    }
    const sums = rotated + (at << 2);
    storeSums(sums, a);
    storeSums(sums + 32, b);
    storeSums(sums + 64, c);
    storeSums(sums + 96, d);
  }
  store<f32>(scales + (centreOf(cell) << 2), quantise(codeOf(centreOf(cell)), packed));
}

/** The spread is the fourth root of the mean fourth power of the sines, so that one stray member shows in it. */
function describe(cell: u32): void {
  const size = sizeOf(cell);
  placeCentre(cell);
  aimAt(centreOf(cell));
  memory.copy(pending, membersOf(cell), size << 2);
  measure(size);
  let cosines: f32 = 0;
  let powers: f32 = 0;
  for (let index: u32 = 0; index < size; index++) {
    const cosine: f32 = 1 - measuredAt(index) / 2;
    cosines += cosine;
    powers += (1 - cosine * cosine) * (1 - cosine * cosine);
  }
  store<f32>(lengths + (cell << 2), cosines / f32(size));
  store<f32>(spreads + (cell << 2), sqrt<f32>(sqrt<f32>(powers / f32(size))));
}

/** The node in `pending` that is farthest from another. */
function farthestFrom(id: u32): u32 {
  aimAt(id);
  measure(CELL_SLOTS);
  let farthest: u32 = 0;
  for (let index: u32 = 1; index < CELL_SLOTS; index++) if (measuredAt(index) > measuredAt(farthest)) farthest = index;
  return idAt(pending, farthest);
}

/** Shares the nodes in `pending` between two cells, by which of two nodes they are nearer to. */
function divide(cell: u32, near: u32, other: u32, far: u32): void {
  aimAt(far);
  measure(CELL_SLOTS);
  for (let index: u32 = 0; index < CELL_SLOTS; index++) store<f32>(seeds + (index << 2), measuredAt(index));
  aimAt(near);
  measure(CELL_SLOTS);
  let nearer: u32 = 0;
  for (let index: u32 = 0; index < CELL_SLOTS; index++) {
    const lead = measuredAt(index) - load<f32>(seeds + (index << 2));
    nearer += u32(lead < 0);
    // Keys sort only distances that are not negative.
    insertSorted(rivals, index, keyOf(lead + 8, idAt(pending, index)));
  }
  const staying = nearer === 0 ? CELL_SLOTS / 2 : min(max(nearer, FEWEST_MEMBERS), CELL_SLOTS - FEWEST_MEMBERS);
  setId(sizes, cell, 0);
  setId(sizes, other, 0);
  for (let place: u32 = 0; place < CELL_SLOTS; place++) add(place < staying ? cell : other, idOf(keyAt(rivals, place)));
  placeCentre(cell);
  placeCentre(other);
}

/** Two-means, from two members that are far apart. */
function split(cell: u32, other: u32): void {
  memory.copy(pending, membersOf(cell), CELL_SLOTS << 2);
  const far = farthestFrom(idAt(pending, 0));
  divide(cell, farthestFrom(far), other, far);
  for (let round = 1; round < SPLIT_ROUNDS; round++) divide(cell, centreOf(cell), other, centreOf(other));
}

function nearestCell(id: u32): u32 {
  const list = listOf(id, 0);
  let count: u32 = 1;
  setId(pending, 0, centreOf(idAt(homes, id - 1)));
  for (let index: u32 = 0; index < lengthOf(list); index++) {
    const to = idAt(list + 4, index);
    if (to >= id) continue;
    const centre = centreOf(idAt(homes, to));
    setId(pending, count, centre);
    count += u32(centre !== idAt(pending, 0));
  }
  if (count === 1) return idAt(homes, id - 1);
  aimAt(id);
  setId(pending, count, id - 1);
  measureFar(count + 1);
  let nearest: u32 = 0;
  for (let index: u32 = 1; index < count; index++) if (measuredAt(index) < measuredAt(nearest)) nearest = index;
  // A centre does not yet show the shot that is coming in. Left to centres, that shot would stray into many cells.
  if (measuredAt(count) < STAYS * measuredAt(nearest)) nearest = 0;
  return idAt(pending, nearest) + mostCells;
}

/** Puts a range of nodes into the `cells` that hold all before it. Returns how many cells there then are. */
export function gather(start: u32, end: u32, cells: u32): u32 {
  for (let id = start; id < end; id++) {
    const cell = id === 0 ? cells++ : nearestCell(id);
    add(cell, id);
    if (sizeOf(cell) === CELL_SLOTS) split(cell, cells++);
  }
  for (let cell: u32 = 0; cell < cells; cell++) if (load<f32>(spreads + (cell << 2)) === STALE) describe(cell);
  return cells;
}
