// Writes ONNX graphs: the converted networks at build time, the eight-bit layers, and the seeded graphs of tests and benchmarks.
import * as onnx from '../../core/embedding/onnx/schema.ts';

/** Where ONNX Runtime keeps the operators that it adds to the standard's. */
export const CONTRIB_DOMAIN = 'com.microsoft';

const emptyGraph = (): onnx.Graph => ({
  name: 'graph',
  node: [],
  initializer: [],
  input: [],
  output: [],
  valueInfo: [],
});

/** Builds a graph of operator set 17, or adds to one that exists. Each method that adds a value returns its name. */
export class OnnxGraph {
  readonly #graph: onnx.Graph;
  readonly #prefix: string;

  /** `prefix` keeps new names apart from those that `graph` has. */
  constructor(graph = emptyGraph(), prefix = '') {
    this.#graph = graph;
    this.#prefix = prefix;
  }

  input(name: string, type: onnx.ElementType, axes: onnx.Axes): string {
    this.#graph.input.push(onnx.newValue(name, type, axes));
    return name;
  }

  output(name: string, value: string, axes: onnx.Axes): void {
    this.#graph.node.push(onnx.newNode('Identity', [value], [name]));
    this.#graph.output.push(onnx.newValue(name, 'float32', axes));
  }

  op(opType: string, input: readonly string[], attributes?: onnx.Attributes): string {
    const name = `${this.#prefix}${opType}_${this.#graph.node.length}`;
    this.#graph.node.push(onnx.newNode(opType, input, [name], attributes));
    return name;
  }

  contribOp(opType: string, input: readonly string[], attributes?: onnx.Attributes): string {
    const name = this.op(opType, input, attributes);
    this.#graph.node.at(-1)!.domain = CONTRIB_DOMAIN;
    return name;
  }

  /** An operator with several outputs. */
  ops(opType: string, input: readonly string[], outputs: number): string[] {
    const output = Array.from(
      { length: outputs },
      (_, index) => `${this.#prefix}${opType}_${this.#graph.node.length}_${index}`,
    );
    this.#graph.node.push(onnx.newNode(opType, input, output));
    return output;
  }

  floats(values: ArrayLike<number>, dims: readonly number[] = [values.length]): string {
    return this.constant(values instanceof Float32Array ? values : Float32Array.from(values), 'float32', dims);
  }

  scalar(value: number): string {
    return this.floats([value], []);
  }

  integers(values: readonly number[], dims: readonly number[] = [values.length]): string {
    return this.constant(BigInt64Array.from(values, BigInt), 'int64', dims);
  }

  encode(): Uint8Array {
    return onnx.encodeModel({ irVersion: 8, graph: this.#graph, opsetImport: [{ domain: '', version: 17 }] });
  }

  constant(data: ArrayBufferView, type: onnx.ElementType, dims: readonly number[]): string {
    const name = `${this.#prefix}constant_${this.#graph.initializer.length}`;
    this.#graph.initializer.push(onnx.newTensor(name, type, data, dims));
    return name;
  }
}
