import { useState } from 'react';

export interface Picking {
  /** Ids, in the order in which they were picked. */
  picked: ReadonlySet<number>;
  /** Picks them all, or if they all are picked, none of them. */
  toggle: (ids: readonly number[]) => void;
  /** Picks all that lies between the item picked last and this one. */
  extendTo(index: number): void;
  clear: () => void;
}

export function usePicking(order: readonly number[] = []): Picking {
  const [picked, setPicked] = useState<ReadonlySet<number>>(new Set());
  return {
    picked,
    toggle(ids) {
      const next = new Set(picked);
      const adds = ids.some((id) => !picked.has(id));
      for (const id of ids) next[adds ? 'add' : 'delete'](id);
      setPicked(next);
    },
    extendTo(index) {
      const last = order.indexOf([...picked].at(-1) ?? NaN);
      const from = last < 0 ? index : last;
      setPicked(new Set([...picked, ...order.slice(Math.min(from, index), Math.max(from, index) + 1)]));
    },
    clear: () => setPicked(new Set()),
  };
}

/** What has left the list is left out. */
export function pickedAmong<Item extends { id: number }>(
  picked: Picking['picked'],
  items: readonly Item[] = [],
): Item[] {
  return [...picked].flatMap((id) => items.find((item) => item.id === id) ?? []);
}
