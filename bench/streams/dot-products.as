// AssemblyScript: float32 dot products in WebAssembly SIMD. Rows are `stride` bytes long, a multiple of 64.

function total(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1) + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3)
  );
}

/** Scores one query against `count` rows. Four independent sums keep the processor's adders busy. */
export function dotProducts(query: usize, rows: usize, count: usize, stride: usize, scores: usize): void {
  for (let row: usize = 0; row < count; row++) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let q = query, end = query + stride; q < end; q += 64, rows += 64) {
      a = f32x4.add(a, f32x4.mul(v128.load(q), v128.load(rows)));
      b = f32x4.add(b, f32x4.mul(v128.load(q, 16), v128.load(rows, 16)));
      c = f32x4.add(c, f32x4.mul(v128.load(q, 32), v128.load(rows, 32)));
      d = f32x4.add(d, f32x4.mul(v128.load(q, 48), v128.load(rows, 48)));
    }
    store<f32>(scores + (row << 2), total(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))));
  }
}
