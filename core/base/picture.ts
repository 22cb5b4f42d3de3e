/** An upright picture with square pixels: full-range sRGB, three bytes a pixel, row by row. */
export interface Picture {
  width: number;
  height: number;
  rgb: Uint8Array;
}

/** How a model wants a frame brought to its input size. */
export interface PictureShape {
  width: number;
  height: number;
  /** `crop` fills the shape and trims evenly, `squash` stretches to it, `pad` fits inside it and centres on black. */
  fit: 'crop' | 'squash' | 'pad';
  filter: 'bicubic' | 'bilinear';
}
