import type { Picture } from '../base/picture.ts';
import type { Model } from './model-folder.ts';

/** Writes pictures into `target` as `[N, 3, H, W]`, each value `(byte / 255 - mean) / std`. */
export function writePixelValues(pictures: readonly Picture[], model: Model, target: Float32Array): void {
  const { width, height } = model.shape;
  const area = width * height;
  const [red, green, blue] = [levelsOf(model, 0), levelsOf(model, 1), levelsOf(model, 2)];
  for (const [index, picture] of pictures.entries()) {
    const { rgb } = picture;
    if (picture.width !== width || picture.height !== height || rgb.length !== 3 * area) {
      throw new RangeError(`${model.name} takes ${width}×${height} RGB, not ${picture.width}×${picture.height}.`);
    }
    for (let from = 0, to = 3 * area * index; from < rgb.length; from += 3, to++) {
      target[to] = red[rgb[from]!]!;
      target[to + area] = green[rgb[from + 1]!]!;
      target[to + 2 * area] = blue[rgb[from + 2]!]!;
    }
  }
}

function levelsOf({ image: { mean, std } }: Model, channel: 0 | 1 | 2): Float32Array {
  return Float32Array.from({ length: 256 }, (_, byte) => (byte / 255 - mean[channel]) / std[channel]);
}
