// Brings a picture to a model's input shape.
import { type Picture, type PictureShape, scaled, type Size } from './picture.ts';

/** No side is decoded longer than this, however thin the picture. */
export const LONGEST_SIDE = 4096;

/** The size to decode at, so that only a crop, a border or a squeeze along one side is left to do. */
export function workingSize(source: Size, shape: PictureShape): Size {
  const factors = [shape.width / source.width, shape.height / source.height];
  const factor = shape.fit === 'pad' ? Math.min(...factors) : Math.max(...factors);
  return scaled(source, Math.min(factor, LONGEST_SIDE / Math.max(source.width, source.height)));
}

/** Resamples each row to `width` with a triangle filter, and writes it as a column. Twice over, that is a resize. */
function resampleAndTurn(picture: Picture, width: number): Picture {
  const rgb = new Uint8Array(3 * width * picture.height);
  const step = picture.width / width;
  const radius = Math.max(1, step);
  for (let x = 0; x < width; x++) {
    const centre = (x + 0.5) * step - 0.5;
    const first = Math.max(0, Math.ceil(centre - radius));
    const taps = Math.min(picture.width - 1, Math.floor(centre + radius)) - first + 1;
    const weights = Array.from({ length: taps }, (_, tap) => 1 - Math.abs(first + tap - centre) / radius);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    for (let y = 0; y < picture.height; y++) {
      for (let channel = 0; channel < 3; channel++) {
        const from = 3 * (y * picture.width + first) + channel;
        let sum = 0;
        for (let tap = 0; tap < taps; tap++) sum += weights[tap]! * picture.rgb[from + 3 * tap]!;
        rgb[3 * (x * picture.height + y) + channel] = Math.round(sum / total);
      }
    }
  }
  return { width: picture.height, height: width, rgb };
}

/** Crops what is too large and borders what is too small. */
function centre(picture: Picture, { width, height }: Size): Picture {
  const rgb = new Uint8Array(3 * width * height);
  const left = Math.trunc((picture.width - width) / 2);
  const top = Math.trunc((picture.height - height) / 2);
  const rowBytes = 3 * Math.min(width, picture.width);
  for (let y = Math.max(0, -top); y < Math.min(height, picture.height - top); y++) {
    const from = 3 * ((y + top) * picture.width + Math.max(0, left));
    rgb.set(picture.rgb.subarray(from, from + rowBytes), 3 * (y * width + Math.max(0, -left)));
  }
  return { width, height, rgb };
}

/** Takes a picture of its `workingSize`. */
export function fitToShape(picture: Picture, shape: PictureShape): Picture {
  if (shape.fit !== 'squash') return centre(picture, shape);
  return resampleAndTurn(resampleAndTurn(picture, shape.width), shape.height);
}
