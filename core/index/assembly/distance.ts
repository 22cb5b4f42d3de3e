// Squared L2 distances between unit vectors, from one probe to four codes at a time.
import { OFFSET } from './encode';
import { codeOf, idAt, measured, pending, probe, scaleOf, scales, setId, stride } from './memory';

/** Distances computed by this thread. It wraps, so read differences. */
export let distanceCount: u32 = 0;
let probeScale: f32 = 0;

/** Identical codes must be exactly 0 apart, whatever the rounding of their scales. */
const ROUNDING: f32 = 1e-6;

/** Signed bytes times 7-bit bytes, neighbours added. Both builds give the same bits. */
function products(signed: v128, code: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return i16x8.relaxed_dot_i8x16_i7x16_s(signed, code);
  const even = i16x8.mul(i16x8.shr_s(i16x8.shl(signed, 8), 8), v128.and(code, i16x8.splat(0xff)));
  return i16x8.add(even, i16x8.mul(i16x8.shr_s(signed, 8), i16x8.shr_u(code, 8)));
}

/** Makes a code the one that `measure` measures from. After it come the lane sums that cancel the other's offset. */
export function aimAtCode(code: usize, scale: f32): void {
  const offset = i8x16.splat(OFFSET);
  let correction = i16x8.splat(0);
  for (let at: usize = 0; at < stride; at += 32) {
    const first = i8x16.sub(v128.load(code + at), offset);
    const second = i8x16.sub(v128.load(code + at, 16), offset);
    v128.store(probe + at, first);
    v128.store(probe + at, second, 16);
    correction = i16x8.sub(correction, products(i8x16.add(first, second), offset));
  }
  v128.store(probe + stride, correction);
  probeScale = scale;
}

export function aimAt(id: u32): void {
  aimAtCode(codeOf(id), scaleOf(id));
}

function foldPairs(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
}

/** From four codes' lane sums and their scales. */
function storeDistances(index: u32, a: v128, b: v128, c: v128, d: v128, factors: v128): void {
  const first = foldPairs(i32x4.extadd_pairwise_i16x8_s(a), i32x4.extadd_pairwise_i16x8_s(b));
  const second = foldPairs(i32x4.extadd_pairwise_i16x8_s(c), i32x4.extadd_pairwise_i16x8_s(d));
  const dots = i32x4.add(i64x2.shuffle(first, second, 0, 2), i64x2.shuffle(first, second, 1, 3));
  const twiceCosines = f32x4.mul(f32x4.convert_i32x4_s(dots), f32x4.mul(factors, f32x4.splat(2 * probeScale)));
  const distances = f32x4.sub(f32x4.splat(2), twiceCosines);
  v128.store(measured + (index << 2), v128.and(distances, f32x4.gt(distances, f32x4.splat(ROUNDING))));
}

/** Measures the first `count` ids in `pending`. Sums may wrap on the way: only the totals have to fit. */
export function measure(count: u32): void {
  if (count === 0) return;
  distanceCount += count;
  const last = idAt(pending, count - 1);
  for (let spare = count; spare < count + 3; spare++) setId(pending, spare, last);

  const start = probe;
  const end = start + stride;
  for (let index: u32 = 0; index < count; index += 4) {
    const ids = pending + (index << 2);
    let a = codeOf(load<u32>(ids));
    let b = codeOf(load<u32>(ids, 4));
    let c = codeOf(load<u32>(ids, 8));
    let d = codeOf(load<u32>(ids, 12));
    let factors = f32x4.splat(scaleOf(load<u32>(ids)));
    factors = f32x4.replace_lane(factors, 1, scaleOf(load<u32>(ids, 4)));
    factors = f32x4.replace_lane(factors, 2, scaleOf(load<u32>(ids, 8)));
    factors = f32x4.replace_lane(factors, 3, scaleOf(load<u32>(ids, 12)));

    let sumA = v128.load(end);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    let at = start;
    do {
      let x = v128.load(at);
      sumA = i16x8.add(sumA, products(x, v128.load(a)));
      sumB = i16x8.add(sumB, products(x, v128.load(b)));
      sumC = i16x8.add(sumC, products(x, v128.load(c)));
      sumD = i16x8.add(sumD, products(x, v128.load(d)));
      x = v128.load(at, 16);
      sumA = i16x8.add(sumA, products(x, v128.load(a, 16)));
      sumB = i16x8.add(sumB, products(x, v128.load(b, 16)));
      sumC = i16x8.add(sumC, products(x, v128.load(c, 16)));
      sumD = i16x8.add(sumD, products(x, v128.load(d, 16)));
      at += 32;
      a += 32;
      b += 32;
      c += 32;
      d += 32;
    } while (at < end);

    inline.always(storeDistances(index, sumA, sumB, sumC, sumD, factors));
  }
}

function laneSums(code: usize): v128 {
  const end = probe + stride;
  let even = v128.load(end);
  let odd = i16x8.splat(0);
  for (let at = probe; at < end; at += 64, code += 64) {
    even = i16x8.add(even, products(v128.load(at), v128.load(code)));
    odd = i16x8.add(odd, products(v128.load(at, 16), v128.load(code, 16)));
    even = i16x8.add(even, products(v128.load(at, 32), v128.load(code, 32)));
    odd = i16x8.add(odd, products(v128.load(at, 48), v128.load(code, 48)));
  }
  return i16x8.add(even, odd);
}

/** Measures `count` nodes in a row, a multiple of 4. It reads their bytes strictly in order, which memory serves fastest. */
export function measureRun(first: u32, count: u32): void {
  distanceCount += count;
  for (let index: u32 = 0; index < count; index += 4) {
    const id = first + index;
    const a = inline.always(laneSums(codeOf(id)));
    const b = inline.always(laneSums(codeOf(id + 1)));
    const c = inline.always(laneSums(codeOf(id + 2)));
    const d = inline.always(laneSums(codeOf(id + 3)));
    storeDistances(index, a, b, c, d, v128.load(scales + (id << 2)));
  }
}

export function measuredAt(index: u32): f32 {
  return load<f32>(measured + (index << 2));
}
