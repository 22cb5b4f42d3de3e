import type { Orientation } from './video-info.ts';

export interface Point {
  x: number;
  y: number;
}

function mirrored({ x, y }: Point, { flipX, flipY }: Orientation): Point {
  return { x: flipX ? 1 - x : x, y: flipY ? 1 - y : y };
}

function transposed({ x, y }: Point, { transpose }: Orientation): Point {
  return transpose ? { x: y, y: x } : { x, y };
}

/** Moves a point from one way of showing a picture to another. It is measured in shares of the width and height. */
export function turned(point: Point, from: Orientation, to: Orientation): Point {
  const stored = transposed(mirrored(point, from), from);
  return mirrored(transposed(stored, to), to);
}

export function isSameWayUp(a: Orientation, b: Orientation): boolean {
  return a.transpose === b.transpose && a.flipX === b.flipX && a.flipY === b.flipY;
}
