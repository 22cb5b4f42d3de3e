// The controller's response surface, ē = e_min + A · β*^−α₁ · T^−α₂, its fit, and the iso-recall line on it.

export interface SurfacePoint {
  /** β*. */
  balance: number;
  /** T. */
  threshold: number;
  /** ē. */
  width: number;
}

export interface Surface {
  floor: number;
  amplitude: number;
  balanceExponent: number;
  thresholdExponent: number;
  /** In linear space, as the paper reports it. */
  rSquared: number;
}

/** The paper's 5 × 3 grid. */
export const GRID = {
  steps: [
    [5, 1],
    [4, 1],
    [2, 1],
    [1, 1],
    [1, 2],
  ].map(([stepUp = 1, stepDown = 1]) => ({ stepUp, stepDown })),
  thresholds: [0.5, 1, 1.5],
};

const FLOORS_TRIED = 400;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

export function widthOn(surface: Omit<Surface, 'rSquared'>, balance: number, threshold: number): number {
  return (
    surface.floor + surface.amplitude * balance ** -surface.balanceExponent * threshold ** -surface.thresholdExponent
  );
}

/** With the floor fixed, the surface is a plane in logarithms. Weighting by the excess squared matches errors in linear space. */
function fitAbove(points: readonly SurfacePoint[], floor: number): Surface {
  const weights = points.map(({ width }) => (width - floor) ** 2);
  const average = (values: number[]): number => mean(values.map((value, at) => value * weights[at]!)) / mean(weights);
  const logs = (of: (point: SurfacePoint) => number): number[] => points.map((point) => Math.log(of(point)));
  const [x, y, z] = [
    logs((point) => point.balance),
    logs((point) => point.threshold),
    logs((point) => point.width - floor),
  ];
  const covariance = (a: number[], b: number[]): number =>
    average(a.map((value, at) => value * b[at]!)) - average(a) * average(b);
  const determinant = covariance(x, x) * covariance(y, y) - covariance(x, y) ** 2;
  const balanceExponent = (covariance(y, z) * covariance(x, y) - covariance(x, z) * covariance(y, y)) / determinant;
  const thresholdExponent = (covariance(x, z) * covariance(x, y) - covariance(y, z) * covariance(x, x)) / determinant;
  const amplitude = Math.exp(average(z) + balanceExponent * average(x) + thresholdExponent * average(y));
  const surface = { floor, amplitude, balanceExponent, thresholdExponent };
  const centre = mean(points.map(({ width }) => width));
  const unexplained = mean(
    points.map(({ balance, threshold, width }) => (width - widthOn(surface, balance, threshold)) ** 2),
  );
  return { ...surface, rSquared: 1 - unexplained / mean(points.map(({ width }) => (width - centre) ** 2)) };
}

/** Null if the width does not respond to the settings at all. */
export function fitSurface(points: readonly SurfacePoint[]): Surface | null {
  const lowest = Math.min(...points.map(({ width }) => width));
  // The floors close in on the lowest width geometrically, as the best is usually just below it.
  const floors = Array.from({ length: FLOORS_TRIED }, (_, step) => lowest * (1 - 10 ** ((-5 * step) / FLOORS_TRIED)));
  const fits = floors.map((floor) => fitAbove(points, floor)).filter(({ rSquared }) => Number.isFinite(rSquared));
  return fits.toSorted((a, b) => b.rSquared - a.rSquared)[0] ?? null;
}

/** The iso-recall line solved for T: the threshold at which a drift balance gives a width. Infinity at or below the floor. */
export function thresholdForWidth(surface: Surface, balance: number, width: number): number {
  if (width <= surface.floor) return Infinity;
  const { amplitude, floor, balanceExponent, thresholdExponent } = surface;
  return Math.exp(
    (Math.log(amplitude) - Math.log(width - floor) - balanceExponent * Math.log(balance)) / thresholdExponent,
  );
}
