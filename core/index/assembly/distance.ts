// Squared L2 distances between unit vectors, from one probe to four codes at a time.
import { OFFSET, PACKED_OFFSET } from './encode';
import {
  codeBytes,
  codeOf,
  idAt,
  lowHalves,
  measured,
  packed,
  pending,
  probe,
  scaleOf,
  scales,
  setId,
  stride,
} from './memory';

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

/** A function that is generic over these is compiled once for each kind of code, and has no branch for it. */
type Packed = u8;
type Whole = u16;

function isPacked<Code>(): bool {
  return sizeof<Code>() === sizeof<Packed>();
}

export function highHalvesOf(bytes: v128, mask: v128): v128 {
  return v128.and(i16x8.shr_u(bytes, 4), mask);
}

/** Makes a code the one that `measure` measures from. After it come the lane sums that cancel the other's offset. */
function aimAtCode<Code>(code: usize, scale: f32): void {
  const own = i8x16.splat(isPacked<Code>() ? PACKED_OFFSET : OFFSET);
  const others = i8x16.splat(packed ? PACKED_OFFSET : OFFSET);
  const mask = v128.load(lowHalves);
  const end = probe + stride;
  let correction = i16x8.splat(0);
  for (let at = probe; at < end; at += 32) {
    const bytes = v128.load(code);
    const first = i8x16.sub(isPacked<Code>() ? v128.and(bytes, mask) : bytes, own);
    const second = i8x16.sub(isPacked<Code>() ? highHalvesOf(bytes, mask) : v128.load(code, 16), own);
    v128.store(at, first);
    v128.store(at, second, 16);
    correction = i16x8.sub(correction, products(i8x16.add(first, second), others));
    code += isPacked<Code>() ? 16 : 32;
  }
  v128.store(end, correction);
  probeScale = scale;
}

export function aimAtQuery(code: usize, scale: f32): void {
  aimAtCode<Whole>(code, scale);
}

export function aimAt(id: u32): void {
  if (packed) aimAtCode<Packed>(codeOf(id), scaleOf(id));
  else aimAtCode<Whole>(codeOf(id), scaleOf(id));
}

function foldPairs(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
}

/** From four codes' lane sums and their scales. */
function storeDistances(target: usize, a: v128, b: v128, c: v128, d: v128, factors: v128): void {
  const first = foldPairs(i32x4.extadd_pairwise_i16x8_s(a), i32x4.extadd_pairwise_i16x8_s(b));
  const second = foldPairs(i32x4.extadd_pairwise_i16x8_s(c), i32x4.extadd_pairwise_i16x8_s(d));
  const dots = i32x4.add(i64x2.shuffle(first, second, 0, 2), i64x2.shuffle(first, second, 1, 3));
  const twiceCosines = f32x4.mul(f32x4.convert_i32x4_s(dots), f32x4.mul(factors, f32x4.splat(2 * probeScale)));
  const distances = f32x4.sub(f32x4.splat(2), twiceCosines);
  v128.store(target, v128.and(distances, f32x4.gt(distances, f32x4.splat(ROUNDING))));
}

/** Adds the products of 32 dimensions: `x` and `y` of the probe, and those of a code. */
function added<Code>(sum: v128, x: v128, y: v128, code: usize, mask: v128): v128 {
  const bytes = v128.load(code);
  const first = products(x, isPacked<Code>() ? v128.and(bytes, mask) : bytes);
  return i16x8.add(
    sum,
    i16x8.add(first, products(y, isPacked<Code>() ? highHalvesOf(bytes, mask) : v128.load(code, 16))),
  );
}

/** Sums may wrap on the way: only the totals have to fit. */
function measureFour<Code>(index: u32, a: usize, b: usize, c: usize, d: usize, factors: v128): void {
  const end = probe + stride;
  const mask = v128.load(lowHalves);
  const step: usize = isPacked<Code>() ? 16 : 32;
  let sumA = v128.load(end);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  let at = probe;
  do {
    const x = v128.load(at);
    const y = v128.load(at, 16);
    sumA = inline.always(added<Code>(sumA, x, y, a, mask));
    sumB = inline.always(added<Code>(sumB, x, y, b, mask));
    sumC = inline.always(added<Code>(sumC, x, y, c, mask));
    sumD = inline.always(added<Code>(sumD, x, y, d, mask));
    at += 32;
    a += step;
    b += step;
    c += step;
    d += step;
  } while (at < end);
  inline.always(storeDistances(measured + (index << 2), sumA, sumB, sumC, sumD, factors));
}

/** WebAssembly cannot prefetch, so this reads a byte of each cache line. Their fetches from memory then overlap. */
function fetchPending(count: u32): void {
  const bytes = codeBytes;
  let sum: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const code = codeOf(idAt(pending, index));
    for (let at: usize = 0; at < bytes; at += 128) sum += load<u8>(code + at) + load<u8>(code + at, 64);
  }
  store<u32>(measured, sum);
}

/** Measures the first `count` ids in `pending`. */
export function measure(count: u32): void {
  if (count === 0) return;
  distanceCount += count;
  const last = idAt(pending, count - 1);
  for (let spare = count; spare < count + 3; spare++) setId(pending, spare, last);

  for (let index: u32 = 0; index < count; index += 4) {
    const ids = pending + (index << 2);
    const a = load<u32>(ids);
    const b = load<u32>(ids, 4);
    const c = load<u32>(ids, 8);
    const d = load<u32>(ids, 12);
    const factors = f32x4(scaleOf(a), scaleOf(b), scaleOf(c), scaleOf(d));
    if (packed) inline.always(measureFour<Packed>(index, codeOf(a), codeOf(b), codeOf(c), codeOf(d), factors));
    else inline.always(measureFour<Whole>(index, codeOf(a), codeOf(b), codeOf(c), codeOf(d), factors));
  }
}

/** `measure` for nodes that are unlikely to be in the processor's cache. */
export function measureFar(count: u32): void {
  fetchPending(count);
  measure(count);
}

function laneSums<Code>(code: usize): v128 {
  const end = probe + stride;
  const mask = v128.load(lowHalves);
  const step: usize = isPacked<Code>() ? 16 : 32;
  let even = v128.load(end);
  let odd = i16x8.splat(0);
  for (let at = probe; at < end; at += 64, code += 2 * step) {
    even = inline.always(added<Code>(even, v128.load(at), v128.load(at, 16), code, mask));
    odd = inline.always(added<Code>(odd, v128.load(at, 32), v128.load(at, 48), code + step, mask));
  }
  return i16x8.add(even, odd);
}

function measureInOrder<Code>(first: u32, count: u32, target: usize): void {
  for (let index: u32 = 0; index < count; index += 4) {
    const id = first + index;
    const a = inline.always(laneSums<Code>(codeOf(id)));
    const b = inline.always(laneSums<Code>(codeOf(id + 1)));
    const c = inline.always(laneSums<Code>(codeOf(id + 2)));
    const d = inline.always(laneSums<Code>(codeOf(id + 3)));
    inline.always(storeDistances(target + (index << 2), a, b, c, d, v128.load(scales + (id << 2))));
  }
}

/** Measures `count` nodes in a row, a multiple of 4. It reads their bytes strictly in order, which memory serves fastest. */
export function measureRun(first: u32, count: u32, target: usize): void {
  distanceCount += count;
  if (packed) measureInOrder<Packed>(first, count, target);
  else measureInOrder<Whole>(first, count, target);
}

export function measuredAt(index: u32): f32 {
  return load<f32>(measured + (index << 2));
}
