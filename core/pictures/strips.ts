// The two strips of a frame that a model's centre crop leaves out: left and right, or top and bottom.
import type { Picture, Size } from '../base/picture.ts';
import { resized } from '../base/resize.ts';
import { CELL, cellSums } from '../media/change.ts';

/** Colours as 0xRRGGBB, one for each cell, in lines that cross the picture's long side. */
export type Cells = Uint32Array;

export interface Strips {
  /** Empty where a strip is only a black bar. */
  edges: [Cells, Cells];
  centre: Cells;
  /** Where the picture starts and ends along its long side, inside any black bars, in pixels. */
  extent: [number, number];
}

/** No colour of a black bar is brighter. */
const BLACK = 16;
/** A strip that is a smaller share of the crop shows nothing that the centre does not. */
const THINNEST = 0.05;

const isWide = (picture: Size, shape: Size): boolean => picture.width - shape.width >= picture.height - shape.height;

/** Whether a crop to `shape` leaves out enough of a picture of this size to matter. */
export function hasEdges(picture: Size, shape: Size): boolean {
  return Math.max(picture.width - shape.width, picture.height - shape.height) >= 2 * THINNEST * shape.width;
}

export function brightest(colour: number): number {
  return Math.max(colour >> 16, (colour >> 8) & 255, colour & 255);
}

export function stripsOf(picture: Picture, shape: Size): Strips {
  const wide = isWide(picture, shape);
  const sums = cellSums(picture);
  const stride = Math.ceil(picture.width / CELL);
  const [length, breadth] = wide ? [picture.width, picture.height] : [picture.height, picture.width];
  const [lines, across] = [Math.floor(length / CELL), Math.floor(breadth / CELL)];
  const cells = new Uint32Array(lines * across);
  let [first, last] = [lines, 0];
  for (let line = 0, at = 0; line < lines; line++) {
    for (let step = 0; step < across; step++, at++) {
      const from = 3 * (wide ? step * stride + line : line * stride + step);
      cells[at] =
        ((sums[from]! / CELL ** 2) << 16) | ((sums[from + 1]! / CELL ** 2) << 8) | (sums[from + 2]! / CELL ** 2);
      if (brightest(cells[at]!) <= BLACK) continue;
      first = Math.min(first, line);
      last = line + 1;
    }
  }
  // The line of cells beside a bar is partly bar.
  if (first > 0) first++;
  if (last < lines) last--;
  const hidden = Math.floor((length - (wide ? shape.width : shape.height)) / 2 / CELL);
  const part = (from: number, to: number): Cells => cells.subarray(from * across, to * across);
  const thinnest = (THINNEST * shape.width) / CELL;
  const none = part(0, 0);
  return {
    edges: [
      hidden - first >= thinnest ? part(0, hidden) : none,
      last - (lines - hidden) >= thinnest ? part(lines - hidden, lines) : none,
    ],
    centre: part(hidden, lines - hidden),
    extent: [first * CELL, last === lines ? length : last * CELL],
  };
}

/** Copies stretches of the long side, one after another. */
function joined(picture: Picture, wide: boolean, stretches: [from: number, to: number][]): Picture {
  const length = stretches.reduce((sum, [from, to]) => sum + to - from, 0);
  const size = wide ? { width: length, height: picture.height } : { width: picture.width, height: length };
  const rgb = new Uint8Array(3 * size.width * size.height);
  const [rows, unit] = wide ? [picture.height, 3] : [1, 3 * picture.width];
  for (let row = 0, at = 0; row < rows; row++) {
    const start = 3 * row * picture.width;
    for (const [from, to] of stretches) {
      rgb.set(picture.rgb.subarray(start + unit * from, start + unit * to), at);
      at += unit * (to - from);
    }
  }
  return { ...size, rgb };
}

/** One picture of the model's shape with the wanted edges: a crop at one end, or both ends side by side. */
export function edgePicture(
  picture: Picture,
  shape: Size,
  [first, last]: Strips['extent'],
  [withStart, withEnd]: readonly boolean[],
): Picture {
  const wide = isWide(picture, shape);
  const [length, window] = wide ? [picture.width, shape.width] : [picture.height, shape.height];
  const hidden = Math.ceil((length - window) / 2);
  const least = withStart && withEnd ? Math.ceil(window / 2) : window;
  const stretches: [number, number][] = [];
  if (withStart) stretches.push([first, Math.min(length, Math.max(first + least, hidden))]);
  if (withEnd) stretches.push([Math.max(0, Math.min(last - least, length - hidden)), last]);
  const edges = joined(picture, wide, stretches);
  return edges.width === shape.width && edges.height === shape.height ? edges : resized(edges, shape);
}
