// The paper's decisions for one insertion: whether to start warm, and how wide to search next.
import type { IndexSettings } from './settings.ts';

/** A trace stores an action as its place in this list. */
export const ACTIONS = ['contract', 'escalate', 'fallback', 'cut'] as const;
export type Action = (typeof ACTIONS)[number];

/** λ: how far the stream moved, in radii of the last frame's neighbourhood. With no radius there is no reuse. */
export function proximityRatio(step: number, localScale: number): number {
  return localScale > 0 ? step / localScale : Infinity;
}

export function actionFor(ratio: number, settings: IndexSettings): Exclude<Action, 'cut'> {
  if (!settings.warmStart || ratio > settings.fallbackRatio) return 'fallback';
  return ratio > settings.escalationThreshold ? 'escalate' : 'contract';
}

/** Algorithm 2. The width is efR at the start of a segment, whose first insertion leaves it as it is. */
export function nextWidth(width: number, action: Action, settings: IndexSettings): number {
  if (action === 'contract') return Math.max(settings.minWidth, width - settings.stepDown);
  if (action === 'escalate') return Math.min(settings.maxWidth, width + settings.stepUp);
  return action === 'fallback' ? settings.maxWidth : settings.initialWidth;
}
