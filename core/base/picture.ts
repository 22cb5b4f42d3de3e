/** An upright picture with square pixels: full-range sRGB, three bytes a pixel, row by row. */
export interface Picture extends Size {
  rgb: Uint8Array;
}

/** How a model wants a frame brought to its input size. */
export interface PictureShape extends Size {
  /** `crop` fills the shape and trims evenly, `squash` stretches to it, `pad` fits inside it and centres on black. */
  fit: 'crop' | 'squash' | 'pad';
  filter: 'bicubic' | 'bilinear';
}

export interface Size {
  width: number;
  height: number;
}

/** A size to decode at, and how to shrink to it. Bicubic, if left out. */
export type WorkingSize = Size & Partial<Pick<PictureShape, 'filter'>>;

export function scaled({ width, height }: Size, factor: number): Size {
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
}

/** The same shape, no larger than `longest` on either side. */
export function limitedTo(size: Size, longest: number): Size {
  return scaled(size, Math.min(1, longest / Math.max(size.width, size.height)));
}
