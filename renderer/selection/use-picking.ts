// Which items of a list are selected. The code says "picked", because a `Selection` is a stretch of a video.
import { useMemo } from 'react';
import { useRemembered } from '../navigation/visit.ts';

type Key = string | number;

export interface Picking {
  /** Of all the items, in their order. */
  keys: readonly Key[];
  /** The positions of the picked items. What has left the list is not among them. */
  indexes: readonly number[];
  has: (key: Key) => boolean;
  /** Picks them all, or if they all are picked, none of them. */
  toggle: (keys: readonly Key[]) => void;
  /** Picks the range up to an item, from the one that was toggled last or else from `from`. It replaces the last range. */
  extendTo: (index: number, from?: number) => void;
  pickAll: () => void;
  clear: () => void;
}

interface Picked {
  keys: readonly Key[];
  /** The fixed end of a range, and the end that moves. */
  anchor?: Key;
  reach?: Key;
}

const NONE: Picked = { keys: [] };

function between(keys: readonly Key[], a: number, b: number): Key[] {
  return a < 0 || b < 0 ? [] : keys.slice(Math.min(a, b), Math.max(a, b) + 1);
}

/** `keys` should be the same array for as long as the list is the same. */
export function usePicking(keys: readonly Key[]): Picking {
  const [picked, setPicked] = useRemembered('picked', NONE);
  return useMemo(() => {
    const set = new Set(picked.keys);
    const indexOf = (key: Key | undefined): number => (key === undefined ? -1 : keys.indexOf(key));
    return {
      keys,
      indexes: set.size === 0 ? [] : [...keys.keys()].filter((index) => set.has(keys[index]!)),
      has: (key) => set.has(key),
      toggle(some) {
        const toggled = new Set(some);
        const others = picked.keys.filter((key) => !toggled.has(key));
        setPicked(
          some.every((key) => set.has(key)) ? { keys: others } : { keys: others.concat(some), anchor: some[0] },
        );
      },
      extendTo(index, from) {
        const isContinued = from === undefined || keys[from] === (picked.reach ?? picked.anchor);
        const last = isContinued ? indexOf(picked.anchor) : -1;
        const anchor = last >= 0 ? last : (from ?? index);
        const next = new Set(set);
        for (const key of between(keys, last, indexOf(picked.reach))) next.delete(key);
        for (const key of between(keys, anchor, index)) next.add(key);
        setPicked({ keys: [...next], anchor: keys[anchor], reach: keys[index] });
      },
      pickAll: () => setPicked({ keys }),
      clear: () => setPicked(NONE),
    };
  }, [keys, picked, setPicked]);
}
