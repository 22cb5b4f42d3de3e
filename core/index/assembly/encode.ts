// Float32 vectors to a byte or half a byte a dimension. A random rotation first spreads CLIP's few huge dimensions.
import { rotated, signs, stride } from './memory';

/** Codes lie within ±63 and are stored plus 64, because relaxed SIMD multiplies a signed byte by a 7-bit one. */
export const OFFSET: i8 = 64;
const LARGEST: f32 = 63;
/** Packed codes lie from −8 to 7, and are stored plus 8. */
export const PACKED_OFFSET: i8 = 8;
/** Sixteen levels lose least of a normal variable when this many of them span one standard deviation. */
const LEVELS_PER_DEVIATION: f32 = 2.95;
/** A vector that the rotation left spiky gets coarser levels, so that its largest value is not cut by more than a third. */
const PACKED_PEAK: f32 = 11;
/** √32767. See `scaleFor`. */
const LONGEST_LANE: f32 = 181;

function storeTwoStages(at: usize, gap: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
  v128.store(at + gap, f32x4.add(f32x4.sub(a, b), f32x4.sub(c, d)));
  v128.store(at + 2 * gap, f32x4.sub(f32x4.add(a, b), f32x4.add(c, d)));
  v128.store(at + 3 * gap, f32x4.sub(f32x4.sub(a, b), f32x4.sub(c, d)));
}

function twoStages(at: usize, gap: usize): void {
  const c = v128.load(at + 2 * gap);
  const d = v128.load(at + 3 * gap);
  inline.always(storeTwoStages(at, gap, v128.load(at), v128.load(at + gap), c, d));
}

/** Four floats with their signs flipped, through the two stages that stay among them. */
function firstStages(source: usize, flips: usize, unit: v128, odd: v128, upper: v128): v128 {
  let x = f32x4.mul(f32x4.mul(v128.load(source), v128.load(flips)), unit);
  x = f32x4.add(f32x4.shuffle(x, x, 1, 0, 3, 2), f32x4.mul(x, odd));
  return f32x4.add(f32x4.shuffle(x, x, 2, 3, 0, 1), f32x4.mul(x, upper));
}

/** One round: flips signs, then applies the orthonormal Walsh–Hadamard transform to `bytes` bytes of floats. */
function hadamard(source: usize, values: usize, flips: usize, bytes: usize): void {
  const unit = f32x4.splat(1 / sqrt<f32>(f32(bytes >> 2)));
  // Built from a variable, as V8 would assemble a constant anew in every turn of the loop.
  const one = f32x4.div(unit, unit);
  const odd = f32x4.mul(one, f32x4(1, -1, 1, -1));
  const upper = f32x4.mul(one, f32x4(1, 1, -1, -1));
  for (let at: usize = 0; at < bytes; at += 64) {
    const a = inline.always(firstStages(source + at, flips + at, unit, odd, upper));
    const b = inline.always(firstStages(source + at + 16, flips + at + 16, unit, odd, upper));
    const c = inline.always(firstStages(source + at + 32, flips + at + 32, unit, odd, upper));
    const d = inline.always(firstStages(source + at + 48, flips + at + 48, unit, odd, upper));
    inline.always(storeTwoStages(values + at, 16, a, b, c, d));
  }
  let gap: usize = 64;
  for (; gap * 4 <= bytes; gap <<= 2) {
    for (let item: usize = 0; item < bytes >> 2; item += 16)
      inline.always(twoStages(values + item + 3 * (item & (0 - gap)), gap));
  }
  for (let at = values; gap < bytes && at < values + gap; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at + gap);
    v128.store(at, f32x4.add(a, b));
    v128.store(at + gap, f32x4.sub(a, b));
  }
}

/** A length that is no power of two takes two overlapping rounds, one from each end. */
function rotate(source: usize): void {
  const bytes = stride << 2;
  const block: usize = 1 << (31 - clz<u32>(u32(bytes)));
  hadamard(source, rotated, signs, block);
  if (block === bytes) return;
  memory.copy(rotated + block, source + block, bytes - block);
  hadamard(rotated + bytes - block, rotated + bytes - block, signs + bytes, block);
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
function scaleFor(pack: bool): f32 {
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
  if (pack) {
    const pairs = pairSums(f32x4.add(low, high), low);
    const deviation = sqrt<f32>((f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1)) / f32(stride));
    return min<f32>(LEVELS_PER_DEVIATION / deviation, PACKED_PEAK / sqrt<f32>(largestLane(peak)));
  }
  const rounding = sqrt<f32>(f32(stride >> 3)) / 2;
  const byLane = (LONGEST_LANE - rounding) / sqrt<f32>(largestLane(f32x4.max(low, high)));
  return min<f32>(byLane, LARGEST / sqrt<f32>(largestLane(peak)));
}

/** Adding 1.5 × 2²³ leaves the nearest integer in a float's low bits, which is quicker than converting. */
function rounded(at: usize, factor: v128, magic: v128): v128 {
  return i32x4.sub(f32x4.add(f32x4.mul(v128.load(at), factor), magic), magic);
}

function roundedBytes(at: usize, factor: v128, magic: v128): v128 {
  const low = i16x8.narrow_i32x4_s(rounded(at, factor, magic), rounded(at + 16, factor, magic));
  const high = i16x8.narrow_i32x4_s(rounded(at + 32, factor, magic), rounded(at + 48, factor, magic));
  return i8x16.narrow_i16x8_s(low, high);
}

function squaresOf(bytes: v128): v128 {
  const low = i16x8.extend_low_i8x16_s(bytes);
  const high = i16x8.extend_high_i8x16_s(bytes);
  return i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high));
}

/**
 * Writes the code of what is in `rotated`. Returns its scale, or 0 if it is zero or not finite. Of each 32 dimensions,
 * a packed code has the first 16 in the low halves of 16 bytes and the others in their high halves.
 */
export function quantise(code: usize, pack: bool): f32 {
  const scale = scaleFor(pack);
  if (!(scale > 0 && scale < f32.MAX_VALUE)) return 0;

  const factor = f32x4.splat(scale);
  const magic = f32x4.mul(f32x4.div(factor, factor), f32x4.splat(12582912));
  const offset = i8x16.splat(pack ? PACKED_OFFSET : OFFSET);
  const least = i8x16.neg(offset);
  const most = v128.not(least);
  let squares = i32x4.splat(0);
  for (let at = rotated, end = rotated + (stride << 2); at < end; at += 128) {
    const first = i8x16.min_s(most, i8x16.max_s(least, inline.always(roundedBytes(at, factor, magic))));
    const second = i8x16.min_s(most, i8x16.max_s(least, inline.always(roundedBytes(at + 64, factor, magic))));
    squares = i32x4.add(squares, i32x4.add(inline.always(squaresOf(first)), inline.always(squaresOf(second))));
    if (pack) v128.store(code, v128.or(i8x16.add(first, offset), i16x8.shl(i8x16.add(second, offset), 4)));
    else {
      v128.store(code, i8x16.add(first, offset));
      v128.store(code, i8x16.add(second, offset), 16);
    }
    code += pack ? 16 : 32;
  }
  squares = i32x4.add(squares, i32x4.shuffle(squares, squares, 2, 3, 0, 1));
  return 1 / sqrt<f32>(f32(i32x4.extract_lane(squares, 0) + i32x4.extract_lane(squares, 1)));
}

/** `quantise` for the vector at `source`. */
export function encode(source: usize, dimension: u32, code: usize, pack: bool): f32 {
  if (dimension < stride) {
    memory.copy(rotated, source, dimension << 2);
    memory.fill(rotated + (dimension << 2), 0, (stride - dimension) << 2);
    source = rotated;
  }
  rotate(source);
  return quantise(code, pack);
}
