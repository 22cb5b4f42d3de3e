import { useEffect, useEffectEvent } from 'react';

const SLIDER_KEYS = /^(Arrow|Home$|End$|Page)/;

/** A button that was reached by keyboard keeps Space, and a handle or the volume keeps the keys that move it. */
function belongsToControl({ key }: KeyboardEvent, target: HTMLElement): boolean {
  if (key === ' ') return target.matches('button:focus-visible');
  return SLIDER_KEYS.test(key) && target.matches('.trim-handle, input[type=range]');
}

/** Keys reach the player only while no menu or dialog lies over it. */
export function usePlayerKeys(actions: Record<string, (shift: boolean) => void>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    const target = event.target as HTMLElement;
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!target.closest('.player') || belongsToControl(event, target)) return;
    event.preventDefault();
    event.stopPropagation();
    action(event.shiftKey);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);
}

/** For when what has the focus is about to go, as the keys must go on working. */
export function focusPlayer(): void {
  if (document.activeElement?.closest('.player')) document.querySelector<HTMLElement>('.player')?.focus();
}
