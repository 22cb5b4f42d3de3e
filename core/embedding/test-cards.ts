// Pictures drawn from nothing, for checking a model or a GPU without any footage.
import type { Picture } from '../base/picture.ts';

export type Colour = readonly [red: number, green: number, blue: number];

/** A disc that nearly fills the picture, on shaded grey. */
export function testCard({ width, height }: { width: number; height: number }, colour: Colour): Picture {
  const rgb = new Uint8Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const grey = 110 + (60 * y) / height;
    for (let x = 0; x < width; x++) {
      const inside = Math.hypot(x / width - 0.5, y / height - 0.5) < 0.45;
      rgb.set(inside ? colour : [grey, grey, grey], 3 * (y * width + x));
    }
  }
  return { width, height, rgb };
}

export const CARD_COLOURS: Record<string, Colour> = {
  red: [220, 20, 20],
  green: [20, 170, 40],
  blue: [20, 50, 220],
  yellow: [245, 225, 20],
  purple: [130, 40, 170],
  black: [10, 10, 10],
};
