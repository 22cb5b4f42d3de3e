// From the detector's map of how likely each pixel is to be text, to a rectangle around each line.
import type { Size } from '../../base/picture.ts';
import type { Region } from '../../vision/cut-out.ts';

const LEAST = { pixel: 0.3, mean: 0.5, pixels: 10, elongation: 0.5 };
/** The map marks only the core of a line. Each side grows by this much of its area over its perimeter. */
const GROWTH = 1.6;

/** The connected pixels around `start` that are likely text. They are marked in `taken`. */
function flood(map: Float32Array, width: number, taken: Uint8Array, start: number): number[] {
  const pixels = [start];
  taken[start] = 1;
  for (const at of pixels) {
    const x = at % width;
    for (const next of [x > 0 ? at - 1 : at, x < width - 1 ? at + 1 : at, at - width, at + width]) {
      if (taken[next] !== 0 || map[next]! <= LEAST.pixel) continue;
      taken[next] = 1;
      pixels.push(next);
    }
  }
  return pixels;
}

/** The direction in which the pixels spread most, within a quarter turn of level. A blob is taken to be level. */
function directionOf(xs: readonly number[], ys: readonly number[]): number {
  const [meanX = 0, meanY = 0] = [xs, ys].map((values) => values.reduce((sum, value) => sum + value) / values.length);
  let [xx, xy, yy] = [0, 0, 0];
  for (const [index, x] of xs.entries()) {
    const [u, v] = [x - meanX, ys[index]! - meanY];
    xx += u * u;
    xy += u * v;
    yy += v * v;
  }
  const elongation = Math.hypot(xx - yy, 2 * xy) / (xx + yy);
  return elongation < LEAST.elongation ? 0 : Math.atan2(2 * xy, xx - yy) / 2;
}

function regionAround(pixels: readonly number[], mapWidth: number): Region {
  const xs = pixels.map((at) => (at % mapWidth) + 0.5);
  const ys = pixels.map((at) => Math.floor(at / mapWidth) + 0.5);
  const angle = directionOf(xs, ys);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const extent = (alongX: number, alongY: number): { middle: number; length: number } => {
    const offsets = xs.map((x, index) => x * alongX + ys[index]! * alongY);
    const [least, most] = [offsets.reduce((a, b) => Math.min(a, b)), offsets.reduce((a, b) => Math.max(a, b))];
    return { middle: (least + most) / 2, length: most - least + 1 };
  };
  const [along, across] = [extent(cos, sin), extent(-sin, cos)];
  const growth = (GROWTH * along.length * across.length) / (along.length + across.length);
  return {
    x: along.middle * cos - across.middle * sin,
    y: along.middle * sin + across.middle * cos,
    width: along.length + growth,
    height: across.length + growth,
    angle,
  };
}

/** In the map's pixels, from top to bottom. */
export function textRegions(map: Float32Array, { width }: Size): Region[] {
  const taken = new Uint8Array(map.length);
  const regions: Region[] = [];
  for (let start = 0; start < map.length; start++) {
    if (map[start]! <= LEAST.pixel || taken[start]) continue;
    const pixels = flood(map, width, taken, start);
    const mean = pixels.reduce((sum, at) => sum + map[at]!, 0) / pixels.length;
    if (pixels.length >= LEAST.pixels && mean >= LEAST.mean) regions.push(regionAround(pixels, width));
  }
  return regions;
}
