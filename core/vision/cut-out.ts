// Cuts a turned rectangle out of a frame, at the size and in the layout that a network takes.
import type { Point } from '../base/orientation.ts';
import type { Picture, Size } from '../base/picture.ts';

/** A rectangle around (x, y), turned clockwise by `angle` radians. */
export interface Region extends Point, Size {
  angle: number;
}

/** A picture as a network takes it: a plane of red, one of green and one of blue. */
export interface Planes extends Size {
  values: Float32Array;
}

const halves = new WeakMap<Picture, Picture>();

/** Each pixel is the mean of four. It is worked out once for a picture. */
export function halved(picture: Picture): Picture {
  const known = halves.get(picture);
  if (known) return known;
  const { rgb: source, width: sourceWidth } = picture;
  const [width, height] = [picture.width >> 1, picture.height >> 1];
  const rgb = new Uint8Array(3 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const above = 6 * (y * sourceWidth + x);
      const below = above + 3 * sourceWidth;
      for (let c = 0; c < 3; c++, to++) {
        rgb[to] = (source[above + c]! + source[above + c + 3]! + source[below + c]! + source[below + c + 3]! + 2) >> 2;
      }
    }
  }
  const half = { width, height, rgb };
  halves.set(picture, half);
  return half;
}

/** The point that lies `across` and `down` a region from its centre, in shares of its sides. */
export function pointIn(region: Region, across: number, down: number): Point {
  const [cos, sin] = [Math.cos(region.angle), Math.sin(region.angle)];
  const [u, v] = [across * region.width, down * region.height];
  return { x: region.x + u * cos - v * sin, y: region.y + u * sin + v * cos };
}

/** Bilinear, from a halved picture where it would otherwise skip pixels. Beyond the frame, its edge is repeated. */
export function cutOut(picture: Picture, region: Region, { width, height }: Size): Planes {
  const step = Math.min(region.width / width, region.height / height);
  if (step >= 2 && Math.min(picture.width, picture.height) >= 4) {
    const half = { ...region, x: region.x / 2, y: region.y / 2, width: region.width / 2, height: region.height / 2 };
    return cutOut(halved(picture), half, { width, height });
  }
  const { rgb } = picture;
  const [lastX, lastY, cells] = [picture.width - 1, picture.height - 1, width * height];
  const stepX = (Math.cos(region.angle) * region.width) / width;
  const stepY = (Math.sin(region.angle) * region.width) / width;
  const values = new Float32Array(3 * cells);
  for (let row = 0; row < height; row++) {
    const start = pointIn(region, 0.5 / width - 0.5, (row + 0.5) / height - 0.5);
    for (let column = 0; column < width; column++) {
      const x = Math.min(lastX, Math.max(0, start.x - 0.5 + column * stepX));
      const y = Math.min(lastY, Math.max(0, start.y - 0.5 + column * stepY));
      const left = x | 0;
      const top = y | 0;
      const above = 3 * (top * picture.width + left);
      const below = top < lastY ? above + 3 * picture.width : above;
      const right = left < lastX ? 3 : 0;
      for (let c = 0; c < 3; c++) {
        const upper = rgb[above + c]! + (x - left) * (rgb[above + right + c]! - rgb[above + c]!);
        const lower = rgb[below + c]! + (x - left) * (rgb[below + right + c]! - rgb[below + c]!);
        values[c * cells + row * width + column] = upper + (y - top) * (lower - upper);
      }
    }
  }
  return { width, height, values };
}
