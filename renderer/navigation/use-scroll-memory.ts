import { type RefObject, useLayoutEffect } from 'react';
import { recall, remember, useVisit } from './visit.ts';

const USER_INPUT = ['wheel', 'pointerdown', 'keydown'];

/** Returns a list to where it was scrolled in this visit. `content` names what it lists. */
export function useScrollMemory(scroller: RefObject<HTMLElement | null>, content: string): void {
  const visit = useVisit(({ id }) => id);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const name = `scrolling of ${content}`;
    const stop = new AbortController();
    const { signal } = stop;
    let wanted = recall<number>(name) ?? null;

    // The list may not be that long yet, so this is tried whenever it grows, until the user takes over.
    const restore = (): void => {
      if (wanted === null) return;
      element.scrollTo({ top: wanted });
      if (Math.abs(element.scrollTop - wanted) < 1) wanted = null;
    };
    const observer = new ResizeObserver(restore);
    for (const child of element.children) observer.observe(child);
    for (const input of USER_INPUT) addEventListener(input, () => (wanted = null), { signal, passive: true });
    element.addEventListener('scroll', () => wanted === null && remember(name, element.scrollTop), { signal });
    restore();
    return () => {
      stop.abort();
      observer.disconnect();
    };
  }, [scroller, content, visit]);
}
