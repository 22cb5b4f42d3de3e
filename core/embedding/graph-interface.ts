// Describes an ONNX file for a process that must not load ONNX Runtime.
import { invalidModel } from './invalid-model.ts';
import type { Graph, Value } from './onnx/schema.ts';
import { DAMAGED, readLightModel } from './weights-in-place.ts';

export interface GraphValue {
  name: string;
  /** Null for an axis of any length. Empty if the file does not give the shape. */
  axes: (number | null)[];
}

export interface GraphInterface {
  inputs: GraphValue[];
  outputs: GraphValue[];
}

export function readGraphInterface(path: string): GraphInterface {
  const { input, output } = readGraph(path);
  return { inputs: input.map(describeValue), outputs: output.map(describeValue) };
}

/** Whether the graph works out the scales of its 8-bit numbers from each input. */
export function quantisesDynamically(path: string): boolean {
  return readGraph(path).node.some(({ opType }) => opType.startsWith('DynamicQuantize'));
}

function readGraph(path: string): Graph {
  const { graph } = readLightModel(path).model;
  if (!graph?.input.length || !graph.output.length) throw invalidModel(path, DAMAGED);
  return graph;
}

export function describeValue({ name, type }: Value): GraphValue {
  const axes = type?.tensorType?.shape?.dim ?? [];
  // Some exporters write 0 or -1 for "any length".
  return { name, axes: axes.map(({ dimValue = 0 }) => (dimValue > 0 ? dimValue : null)) };
}
