// Float32 vectors to one byte a dimension. A random rotation first spreads CLIP's few huge dimensions over all.
import { rotated, signs, stride } from './memory';

/** Codes lie within ±63 and are stored plus 64, because relaxed SIMD multiplies a signed byte by a 7-bit one. */
export const OFFSET: i8 = 64;
const LARGEST: f32 = 63;
/** √32767. See `scaleFor`. */
const LONGEST_LANE: f32 = 181;

function twoStages(at: usize, gap: usize): void {
  const a = v128.load(at);
  const b = v128.load(at + gap);
  const c = v128.load(at + 2 * gap);
  const d = v128.load(at + 3 * gap);
  v128.store(at, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
  v128.store(at + gap, f32x4.add(f32x4.sub(a, b), f32x4.sub(c, d)));
  v128.store(at + 2 * gap, f32x4.sub(f32x4.add(a, b), f32x4.add(c, d)));
  v128.store(at + 3 * gap, f32x4.sub(f32x4.sub(a, b), f32x4.sub(c, d)));
}

/** One round: flips signs, then applies the orthonormal Walsh–Hadamard transform to `bytes` bytes of floats. */
function hadamard(values: usize, flips: usize, bytes: usize): void {
  const unit = f32x4.splat(1 / sqrt<f32>(f32(bytes >> 2)));
  // Built from a variable, as V8 would assemble a constant anew in every turn of the loop.
  const one = f32x4.div(unit, unit);
  const odd = f32x4.mul(one, f32x4(1, -1, 1, -1));
  const upper = f32x4.mul(one, f32x4(1, 1, -1, -1));
  for (let at: usize = 0; at < bytes; at += 16) {
    let x = f32x4.mul(f32x4.mul(v128.load(values + at), v128.load(flips + at)), unit);
    x = f32x4.add(f32x4.shuffle(x, x, 1, 0, 3, 2), f32x4.mul(x, odd));
    x = f32x4.add(f32x4.shuffle(x, x, 2, 3, 0, 1), f32x4.mul(x, upper));
    v128.store(values + at, x);
  }
  let gap: usize = 16;
  for (; gap * 4 <= bytes; gap <<= 2) {
    for (let item: usize = 0; item < bytes >> 2; item += 16) twoStages(values + item + 3 * (item & (0 - gap)), gap);
  }
  for (let at = values; gap < bytes && at < values + gap; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at + gap);
    v128.store(at, f32x4.add(a, b));
    v128.store(at + gap, f32x4.sub(a, b));
  }
}

/** A length that is no power of two takes two overlapping rounds, one from each end. */
function rotate(): void {
  const bytes = stride << 2;
  const block: usize = 1 << (31 - clz<u32>(u32(bytes)));
  hadamard(rotated, signs, block);
  if (block < bytes) hadamard(rotated + bytes - block, signs + bytes, block);
}

function largestLane(x: v128): f32 {
  const halves = f32x4.max(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return max<f32>(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/**
 * The factor from floats to codes. A dot product is summed in eight 16-bit lanes. The part of a code that falls in one
 * lane is kept shorter than √32767, rounding included, so by Cauchy–Schwarz no lane's total can overflow.
 */
function scaleFor(): f32 {
  let peak = f32x4.splat(0);
  let low = peak;
  let high = peak;
  for (let at = rotated, end = rotated + (stride << 2); at < end; at += 64) {
    const a = f32x4.mul(v128.load(at), v128.load(at));
    const b = f32x4.mul(v128.load(at, 16), v128.load(at, 16));
    const c = f32x4.mul(v128.load(at, 32), v128.load(at, 32));
    const d = f32x4.mul(v128.load(at, 48), v128.load(at, 48));
    peak = f32x4.pmax(peak, f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)));
    low = f32x4.add(low, pairSums(a, b));
    high = f32x4.add(high, pairSums(c, d));
  }
  const rounding = sqrt<f32>(f32(stride >> 3)) / 2;
  const byLane = (LONGEST_LANE - rounding) / sqrt<f32>(largestLane(f32x4.max(low, high)));
  return min<f32>(byLane, LARGEST / sqrt<f32>(largestLane(peak)));
}

/** Adding 1.5 × 2²³ leaves the nearest integer in a float's low bits, which is quicker than converting. */
function rounded(at: usize, factor: v128): v128 {
  const magic = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(f32x4.mul(v128.load(at), factor), magic), magic);
}

/** Writes the code of the vector at `source`. Returns its scale, or 0 if the vector is zero or not finite. */
export function encode(source: usize, dimension: u32, code: usize): f32 {
  memory.copy(rotated, source, dimension << 2);
  memory.fill(rotated + (dimension << 2), 0, (stride - dimension) << 2);
  rotate();
  const scale = scaleFor();
  if (!(scale > 0 && scale < f32.MAX_VALUE)) return 0;

  const factor = f32x4.splat(scale);
  let squares = i32x4.splat(0);
  for (let at: usize = 0; at < stride; at += 16) {
    const from = rotated + (at << 2);
    const low = i16x8.narrow_i32x4_s(rounded(from, factor), rounded(from + 16, factor));
    const high = i16x8.narrow_i32x4_s(rounded(from + 32, factor), rounded(from + 48, factor));
    squares = i32x4.add(squares, i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high)));
    v128.store(code + at, i8x16.add(i8x16.narrow_i16x8_s(low, high), i8x16.splat(OFFSET)));
  }
  squares = i32x4.add(squares, i32x4.shuffle(squares, squares, 2, 3, 0, 1));
  return 1 / sqrt<f32>(f32(i32x4.extract_lane(squares, 0) + i32x4.extract_lane(squares, 1)));
}
