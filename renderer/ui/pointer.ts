import type { PointerEvent } from 'react';

/** How far across its element the pointer is, from 0 to 1. */
export function shareAcross({ clientX, currentTarget }: PointerEvent): number {
  const { left, width } = currentTarget.getBoundingClientRect();
  return Math.max(0, Math.min(1, (clientX - left) / width));
}
