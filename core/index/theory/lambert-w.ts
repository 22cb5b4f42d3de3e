/** W₋₁, the lower branch of Lambert's W: the w ≤ −1 with w·eʷ = x, for x from −1/e up to 0. NaN elsewhere. */
export function lowerLambertW(x: number): number {
  if (x === 0) return -Infinity;
  if (!(x < 0 && x >= -1 / Math.E)) return NaN;
  // With w = −1 − u the equation is u − ln(1 + u) = depth. That is convex and rising in u, so Newton's method
  // descends to the root from any start above it, and nothing underflows however near zero x is.
  const depth = -1 - Math.log(-x);
  if (depth <= 0) return -1;
  let u = Math.sqrt(2 * depth) + depth;
  for (;;) {
    const next = u - ((u - Math.log1p(u) - depth) * (1 + u)) / u;
    if (!(next < u)) return -1 - u;
    u = next;
  }
}
