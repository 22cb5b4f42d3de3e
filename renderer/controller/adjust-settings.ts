import type { ControllerSettings } from '../../core/engine/contract/controller.ts';

/** Applies a change, and pushes the other settings aside where they would contradict it. */
export function adjustSettings(
  settings: ControllerSettings,
  name: keyof ControllerSettings,
  value: number,
): ControllerSettings {
  const next = { ...settings, [name]: value };
  if (name === 'fallbackRatio') next.escalationThreshold = Math.min(next.escalationThreshold, value);
  if (name === 'escalationThreshold') next.fallbackRatio = Math.max(next.fallbackRatio, value);
  if (name === 'minWidth') next.maxWidth = Math.max(next.maxWidth, value);
  if (name === 'maxWidth') next.minWidth = Math.min(next.minWidth, value);
  next.initialWidth = Math.min(Math.max(next.initialWidth, next.minWidth), next.maxWidth);
  return next;
}
