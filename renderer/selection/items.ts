// Finds a `PickArea`'s items on the page. Each is an element with `data-item`, whose main button has `data-index`.
import { type GridRow, moveInGrid } from '../search/grid-rows.ts';

export interface Item {
  element: HTMLElement;
  index: number;
}

export function itemAt(target: EventTarget | null): Item | null {
  const element = target instanceof Element ? target.closest<HTMLElement>('[data-item]') : null;
  return element && { element, index: Number(element.dataset.item) };
}

export function isMainButton(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest('[data-index]') !== null;
}

export function focusItem({ element }: Item): void {
  element.querySelector<HTMLElement>('[data-index]')?.focus({ preventScroll: true });
}

/** The one that Tab would reach. */
export function focusCurrentItem(): void {
  document.querySelector<HTMLElement>('[data-item] [data-index]:not([tabindex="-1"])')?.focus();
}

/** For a list that is drawn whole. Returns whether the key is one that moves. */
export function moveFocus(area: HTMLElement, index: number, key: string): boolean {
  const elements = [...area.querySelectorAll<HTMLElement>('[data-item]')];
  const byTop = Map.groupBy(elements.keys(), (at) => elements[at]!.offsetTop);
  const rows = [...byTop.values()].map((row): GridRow => ({ first: row[0]!, end: row.at(-1)! + 1 }));
  const next = moveInGrid(rows, index, key);
  if (next === undefined) return false;
  elements[next]?.querySelector<HTMLElement>('[data-index]')?.focus();
  return true;
}
