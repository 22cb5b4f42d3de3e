// Checks the graph's invariants by reading its memory, independently of the kernel that wrote it.
import type { SharedGraph } from './kernel.ts';
import { LAYER_STEP } from './layout.ts';

export interface Audit {
  /** Empty in a sound graph. */
  faults: string[];
  meanDegree: number;
  /** Nodes that a search of unlimited width does not return. */
  unreachable: number;
  /** Nodes, riders among them, that no stored links lead to from the entry point. Searches step to them through time. */
  unreachableByStoredLinks: number;
}

const MOST_FAULTS = 10;

export function listReader({ memory, layout }: SharedGraph): (id: number, layer: number) => Uint32Array | null {
  const words = new Uint32Array(memory.buffer);
  return (id, layer) => {
    const at = (layout.layers[layer]! + (id >> (4 * layer)) * layout.listBytes) / 4;
    const length = words[at]!;
    return length > (layer === 0 ? 2 : 1) * layout.degree ? null : words.subarray(at + 1, at + 1 + length);
  };
}

/** Every way in which a list could mislead or hang the kernel. */
export function linkFaults({ memory, layout }: SharedGraph, size: number): string[] {
  const words = new Uint32Array(memory.buffer);
  const faults: string[] = [];
  layout.layers.forEach((start, layer) => {
    const step = LAYER_STEP ** layer;
    const limit = (layer === 0 ? 2 : 1) * layout.degree;
    // Every load of a snapshot waits for this, so it reads the lists in place.
    for (let id = 0, list = start / 4; id < size && faults.length < MOST_FAULTS; id += step) {
      const length = words[list]!;
      if (length > limit) faults.push(`Node ${id} has a locked or overfull list in layer ${layer}.`);
      for (let at = list + 1; length <= limit && at <= list + length; at++) {
        const to = words[at]!;
        let wrong = to >= size || (to & (step - 1)) !== 0 || to === id;
        for (let earlier = list + 1; earlier < at; earlier++) wrong ||= words[earlier] === to;
        if (wrong) faults.push(`Node ${id} has a stray or repeated link to ${to} in layer ${layer}.`);
      }
      list += layout.listBytes / 4;
    }
  });
  return faults;
}

function countUnreachable(size: number, neighbours: (id: number) => Iterable<number>): number {
  const reached = new Uint8Array(size).fill(1, 0, 1);
  const stack = size > 0 ? [0] : [];
  while (stack.length > 0) {
    for (const to of neighbours(stack.pop()!)) {
      if (reached[to] !== 0) continue;
      reached[to] = 1;
      stack.push(to);
    }
  }
  return size - reached.reduce((sum, flag) => sum + flag, 0);
}

export function audit(graph: SharedGraph, size: number): Omit<Audit, 'unreachable'> {
  const listOf = listReader(graph);
  const linksOf = (id: number): number[] =>
    graph.layout.layers.flatMap((_, layer) => (id % LAYER_STEP ** layer === 0 ? [...(listOf(id, layer) ?? [])] : []));
  let links = 0;
  for (let id = 0; id < size; id++) links += listOf(id, 0)?.length ?? 0;
  return {
    faults: linkFaults(graph, size),
    meanDegree: links / Math.max(1, size),
    unreachableByStoredLinks: countUnreachable(size, linksOf),
  };
}
