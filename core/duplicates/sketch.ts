// A video's first picture in 256 bytes. With its length, that is enough to tell which few others it could be a copy of.
import { dot } from '../base/dot.ts';
import { gridOf, type LumaGrid, lumaOf, meanOf } from './colour-grid.ts';

export type Sketch = Uint8Array;

/** In levels of 255. A picture with less contrast than this is mostly noise, which must not be magnified. */
const LEAST_CONTRAST = 8;

export function sketchOf(thumbnail: Uint8Array): Sketch {
  return Uint8Array.from(lumaOf(gridOf(thumbnail)), Math.round);
}

/** Leaves out brightness and contrast, which differ in a copy of HDR footage. Its length is nearly 1, or 0 if it is flat. */
export function patternOf(luma: LumaGrid): Float32Array {
  const mean = meanOf(luma);
  const centred = luma.map((level) => level - mean);
  const length = Math.sqrt(dot(centred, centred) + luma.length * LEAST_CONTRAST ** 2);
  return centred.map((level) => level / length);
}

export function distanceBetween(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at]! - b[at]!) ** 2;
  return Math.sqrt(sum);
}

/** Half-waves across and down: left against right, top against bottom, the diagonals, and the middle against the corners. */
const WAVES = [
  [1, 0],
  [0, 1],
  [1, 1],
  [2, 2],
] as const;

/** Four of a pattern's lowest cosine coefficients, by which it is looked up. They survive shrinking and a little movement. */
export function layoutOf(pattern: Float32Array): number[] {
  const side = Math.sqrt(pattern.length);
  const wave = (halves: number): number[] =>
    Array.from(
      { length: side },
      (_, at) => Math.cos((Math.PI * halves * (at + 0.5)) / side) * Math.sqrt((halves ? 2 : 1) / side),
    );
  return WAVES.map(([across, down]) => {
    const columns = wave(across);
    const rows = wave(down);
    return pattern.reduce(
      (sum, level, cell) => sum + level * columns[cell % side]! * rows[Math.floor(cell / side)]!,
      0,
    );
  });
}
