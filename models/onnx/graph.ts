// Writes ONNX files: the converted networks at build time, and the seeded graphs of tests and benchmarks.
import * as onnx from '../../core/embedding/onnx/schema.ts';

/** A graph of operator set 17. Each method that adds a value returns its name. */
export class OnnxGraph {
  readonly #graph: onnx.Graph = { name: 'graph', node: [], initializer: [], input: [], output: [], valueInfo: [] };

  input(name: string, type: onnx.ElementType, axes: onnx.Axes): string {
    this.#graph.input.push(onnx.newValue(name, type, axes));
    return name;
  }

  output(name: string, value: string, axes: onnx.Axes): void {
    this.#graph.node.push(onnx.newNode('Identity', [value], [name]));
    this.#graph.output.push(onnx.newValue(name, 'float32', axes));
  }

  op(opType: string, input: readonly string[], attributes?: onnx.Attributes): string {
    const name = `${opType}_${this.#graph.node.length}`;
    this.#graph.node.push(onnx.newNode(opType, input, [name], attributes));
    return name;
  }

  /** An operator with several outputs. */
  ops(opType: string, input: readonly string[], outputs: number): string[] {
    const output = Array.from({ length: outputs }, (_, index) => `${opType}_${this.#graph.node.length}_${index}`);
    this.#graph.node.push(onnx.newNode(opType, input, output));
    return output;
  }

  floats(values: ArrayLike<number>, dims: readonly number[] = [values.length]): string {
    return this.#constant(values instanceof Float32Array ? values : Float32Array.from(values), 'float32', dims);
  }

  scalar(value: number): string {
    return this.floats([value], []);
  }

  integers(values: readonly number[], dims: readonly number[] = [values.length]): string {
    return this.#constant(BigInt64Array.from(values, BigInt), 'int64', dims);
  }

  encode(): Uint8Array {
    return onnx.encodeModel({ irVersion: 8, graph: this.#graph, opsetImport: [{ domain: '', version: 17 }] });
  }

  #constant(data: ArrayBufferView, type: onnx.ElementType, dims: readonly number[]): string {
    const name = `constant_${this.#graph.initializer.length}`;
    this.#graph.initializer.push(onnx.newTensor(name, type, data, dims));
    return name;
  }
}
