// A picture as a coarse grid of mean colours, by which two files' frames are compared.
import { decode } from 'jpeg-js';
import { turned } from '../base/orientation.ts';
import type { Orientation } from '../base/video-info.ts';

/** Red, green and blue for each cell of a square, row by row. A picture of any shape is stretched to fill it. */
export type ColourGrid = Float32Array;
/** The same with one number for each cell: its brightness. */
export type LumaGrid = Float32Array;

const CELLS = 16;
const AS_STORED: Orientation = { transpose: false, flipX: false, flipY: false };
/** By how many quarters a picture is turned. */
const TURNS: Orientation[] = [
  AS_STORED,
  { transpose: true, flipX: true, flipY: false },
  { transpose: false, flipX: true, flipY: true },
  { transpose: true, flipX: false, flipY: true },
];
export const QUARTERS = [...TURNS.keys()];
/** BT.601's, as in a JPEG. */
const LUMA = { red: 0.299, green: 0.587, blue: 0.114 };

/** Given the video's orientation, the grid lies as the file stores its pixels, whatever a tag says. Otherwise it lies as shown. */
export function gridOf(jpeg: Uint8Array, orientation = AS_STORED): ColourGrid {
  const { width, height, data } = decode(jpeg, { useTArray: true, formatAsRGBA: false });
  const grid = new Float32Array(3 * CELLS * CELLS);
  const lines = sharesOfCells(height);
  const columns = sharesOfCells(width);
  for (let row = 0; row < CELLS; row++) {
    for (let column = 0; column < CELLS; column++) {
      const { x, y } = turned({ x: (column + 0.5) / CELLS, y: (row + 0.5) / CELLS }, orientation, AS_STORED);
      const cell = 3 * (Math.floor(y * CELLS) * CELLS + Math.floor(x * CELLS));
      for (const [line, down] of lines[row]!)
        for (const [pixel, across] of columns[column]!)
          for (let channel = 0; channel < 3; channel++)
            grid[cell + channel]! += down * across * data[3 * (line * width + pixel) + channel]!;
    }
  }
  return grid;
}

/** For each cell along a side, its pixels and how much of the cell each covers, so that a thumbnail's size does not matter. */
function sharesOfCells(side: number): [pixel: number, share: number][][] {
  const size = side / CELLS;
  return Array.from({ length: CELLS }, (_, cell) => {
    const start = cell * size;
    const shares: [number, number][] = [];
    for (let pixel = Math.floor(start); pixel < start + size; pixel++)
      shares.push([pixel, (Math.min(pixel + 1, start + size) - Math.max(pixel, start)) / size]);
    return shares;
  });
}

export function lumaOf(grid: ArrayLike<number>): LumaGrid {
  const luma = new Float32Array(grid.length / 3);
  for (let cell = 0; cell < luma.length; cell++)
    luma[cell] = LUMA.red * grid[3 * cell]! + LUMA.green * grid[3 * cell + 1]! + LUMA.blue * grid[3 * cell + 2]!;
  return luma;
}

/** Turns a grid that has `channels` numbers for each cell clockwise. */
export function turnedGrid(grid: ArrayLike<number>, channels: number, quarters: number): Float32Array {
  if (quarters === 0) return Float32Array.from(grid);
  const side = Math.sqrt(grid.length / channels);
  const result = new Float32Array(grid.length);
  for (let cell = 0; cell < side * side; cell++) {
    const centre = { x: ((cell % side) + 0.5) / side, y: (Math.floor(cell / side) + 0.5) / side };
    const { x, y } = turned(centre, AS_STORED, TURNS[quarters]!);
    const to = Math.floor(y * side) * side + Math.floor(x * side);
    for (let channel = 0; channel < channels; channel++)
      result[channels * to + channel] = grid[channels * cell + channel]!;
  }
  return result;
}

export function meanOf(grid: Float32Array): number {
  let sum = 0;
  for (const level of grid) sum += level;
  return sum / grid.length;
}

/** In levels of 255: over the whole picture, and in the cell where it is greatest. */
export function differenceOf(a: Float32Array, b: Float32Array): { mean: number; most: number } {
  let sum = 0;
  let most = 0;
  for (let at = 0; at < a.length; at++) {
    const difference = Math.abs(a[at]! - b[at]!);
    sum += difference;
    if (difference > most) most = difference;
  }
  return { mean: sum / a.length, most };
}
