// Puts a collection's moments in another order, by dragging a row or with Alt and an arrow.
import { type DragEvent, type HTMLAttributes, useState } from 'react';
import type { Collection } from '../../core/engine/contract/collections.ts';
import { attempt } from '../app/store.ts';
import { moveItem } from './edits.ts';

export interface Reordering {
  move: (from: number, to: number) => void;
  /** For the row at this index. `data-drop` says on which side of it the dragged row would land. */
  rowProps: (index: number) => HTMLAttributes<HTMLElement> & { 'data-drop'?: string; 'data-dragged'?: boolean };
}

const KEY_STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** The gap that is nearest to the pointer: 0 is above the first row. */
function gapAt({ currentTarget, clientY }: DragEvent, index: number): number {
  const { top, height } = currentTarget.getBoundingClientRect();
  return clientY < top + height / 2 ? index : index + 1;
}

export function useReordering(collection: Collection): Reordering {
  const { items } = collection;
  const [drag, setDrag] = useState<{ from: number; gap?: number } | null>(null);

  function move(from: number, to: number): void {
    if (from !== to && items[to]) attempt(moveItem(collection, items[from]!.id, to));
  }

  const rowProps: Reordering['rowProps'] = (index) => ({
    draggable: true,
    'data-dragged': drag?.from === index || undefined,
    'data-drop': drag?.gap === index ? 'before' : drag?.gap === items.length && !items[index + 1] ? 'after' : undefined,
    onDragStart({ dataTransfer }) {
      dataTransfer.effectAllowed = 'move';
      setDrag({ from: index });
    },
    onDragOver(event) {
      if (!drag) return;
      event.preventDefault();
      const gap = gapAt(event, index);
      if (gap !== drag.gap) setDrag({ ...drag, gap });
    },
    onDrop(event) {
      const gap = gapAt(event, index);
      if (drag) move(drag.from, gap > drag.from ? gap - 1 : gap);
    },
    onDragEnd: () => setDrag(null),
    onKeyDown(event) {
      const by = event.altKey ? KEY_STEPS[event.key] : undefined;
      if (!by) return;
      event.preventDefault();
      move(index, index + by);
    },
  });
  return { move, rowProps };
}
