/** One face, followed through a shot. */
export interface Appearance {
  /** It is in every frame from `start` to `last`, and is gone by `end`. */
  start: number;
  last: number;
  end: number;
  /** Its clearest frame, which the rest describe. */
  time: number;
  /** Its centre, in shares of the frame's sides. */
  x: number;
  y: number;
  /** The head's width. */
  pixels: number;
  /** From 0 to 1: how large it is, and how squarely it faces the camera. */
  clarity: number;
  vector: Int8Array;
  /** A small JPEG. */
  portrait: Uint8Array;
}
