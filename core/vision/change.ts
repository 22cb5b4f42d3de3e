// Tells where a frame differs from what was last looked at, so that nothing is read twice.
import { mergeRanges } from '../base/id-ranges.ts';
import type { Picture } from '../base/picture.ts';
import { halved } from './cut-out.ts';

/** The rows of a frame from `top` up to `bottom`. */
export interface Band {
  top: number;
  bottom: number;
}

/** Frames are compared after two halvings, which removes noise and keeps the stroke of a small letter. */
const CELL = 4;
/** Out of 255, in any colour. */
const THRESHOLD = 20;

/**
 * Returns a function for one run of frames, which gives the rows that have changed. A row is compared with how it was
 * when it last changed, so a slow fade adds up. Unlike the pictures' test, it minds one new word in a caption.
 */
export function changedRows(): (picture: Picture) => Band[] {
  let seen: Uint8Array | undefined;
  return (picture) => {
    const { width, height, rgb } = halved(halved(picture));
    const before = seen;
    seen ??= rgb.slice();
    if (!before) return [{ top: 0, bottom: picture.height }];
    const bands: Band[] = [];
    for (let row = 0; row < height; row++) {
      const from = 3 * width * row;
      const cells = rgb.subarray(from, from + 3 * width);
      if (!cells.some((value, at) => Math.abs(value - before[from + at]!) > THRESHOLD)) continue;
      before.set(cells, from);
      bands.push({ top: CELL * row, bottom: CELL * (row + 1) });
    }
    return joinBands(bands);
  };
}

/** Bands that touch become one. */
export function joinBands(bands: readonly Band[]): Band[] {
  return mergeRanges(bands.map(({ top, bottom }) => [top, bottom])).map(([top, bottom]) => ({ top, bottom }));
}
