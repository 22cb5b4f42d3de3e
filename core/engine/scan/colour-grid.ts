// A thumbnail as a coarse grid of mean colours, by which two files' frames are compared.
import { decode } from 'jpeg-js';
import { turned } from '../../base/orientation.ts';
import type { Orientation } from '../../base/video-info.ts';

export type ColourGrid = Float32Array;

const CELLS = 16;
const AS_STORED: Orientation = { transpose: false, flipX: false, flipY: false };

/** The grid lies as the file stores its pixels, so a tag that turns the picture does not change it. */
export function gridOf(jpeg: Uint8Array, orientation: Orientation): ColourGrid {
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

/** In levels of 255: over the whole picture, and in the cell where it is greatest. */
export function differenceOf(a: ColourGrid, b: ColourGrid): { mean: number; most: number } {
  const differences = a.map((level, at) => Math.abs(level - b[at]!));
  return {
    mean: differences.reduce((sum, difference) => sum + difference) / differences.length,
    most: Math.max(...differences),
  };
}
