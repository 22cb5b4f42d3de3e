// Reads an ONNX file's inputs and outputs by stepping over its protobuf fields, so that a model can be described in
// milliseconds by a process that must not load ONNX Runtime.
import { DAMAGED, descend, type Field, fieldsOf, readingModel, type Span, textOf } from './protobuf-fields.ts';

export interface GraphValue {
  name: string;
  /** Null for an axis of any length. Empty if the file does not give the shape. */
  axes: (number | null)[];
}

export interface GraphInterface {
  inputs: GraphValue[];
  outputs: GraphValue[];
}

/** Field numbers from onnx.proto. */
const FIELD = {
  graph: 7,
  node: 1,
  operator: 4,
  input: 11,
  output: 12,
  name: 1,
  type: 2,
  tensor: 1,
  shape: 2,
  axis: 1,
  axisLength: 1,
};

export function readGraphInterface(path: string): GraphInterface {
  return readingModel(path, interfaceOf);
}

/** Whether the graph works out the scales of its 8-bit numbers from each input. */
export function quantisesDynamically(path: string): boolean {
  return readingModel(path, (file, whole) => {
    const nodes = graphOf(file, whole).filter((field) => field.number === FIELD.node);
    const operators = nodes.flatMap((node) => descend(file, node, FIELD.operator) ?? []);
    return operators.some((operator) => textOf(file, operator).startsWith('DynamicQuantize'));
  });
}

function graphOf(file: number, whole: Span): Field[] {
  return fieldsOf(file, descend(file, whole, FIELD.graph));
}

function interfaceOf(file: number, whole: Span): GraphInterface {
  const graph = graphOf(file, whole);
  const values = (number: number): GraphValue[] =>
    graph.filter((field) => field.number === number).map((field) => valueOf(file, field));
  const [inputs, outputs] = [values(FIELD.input), values(FIELD.output)];
  if (inputs.length === 0 || outputs.length === 0) throw new Error(DAMAGED);
  return { inputs, outputs };
}

function valueOf(file: number, value: Span): GraphValue {
  const axes = fieldsOf(file, descend(file, value, FIELD.type, FIELD.tensor, FIELD.shape))
    .filter((field) => field.number === FIELD.axis)
    .map((axis) => descend(file, axis, FIELD.axisLength)?.integer ?? 0)
    // Some exporters write 0 or -1, which reads as a huge unsigned number, for "any length".
    .map((length) => (length > 0 && length < 2 ** 31 ? length : null));
  const name = descend(file, value, FIELD.name);
  return { name: name ? textOf(file, name) : '', axes };
}
