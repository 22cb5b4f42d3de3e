// Follows the dependencies in an ONNX graph, whose nodes the standard keeps in topological order.
import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isAtOrUnder } from '../../base/paths.ts';
import { readLightModel } from '../weights-in-place.ts';
import { ELEMENT_TYPES, type Graph, type Node, type OnnxModel, type Tensor, type Value } from './schema.ts';

/** A model in memory whose large weights lie in files under `folder`. */
export interface LightModel {
  model: OnnxModel;
  folder: string;
}

/** Before this version, every initializer had to be listed as an input too. */
const FIRST_IR_WITH_PLAIN_INITIALIZERS = 4;

/** The values that a node reads, with those that its branches or loop body take from around them. */
export function inputsOf({ input, attribute }: Node): string[] {
  const inner = attribute.flatMap(({ g }) =>
    g ? [...g.node.flatMap(inputsOf), ...g.output.map(({ name }) => name)] : [],
  );
  return [...input, ...inner].filter((name) => name !== '');
}

export function integerAttribute(node: Node, name: string, fallback: number): number {
  return Number(node.attribute.find((attribute) => attribute.name === name)?.i ?? fallback);
}

export function floatAttribute(node: Node, name: string, fallback: number): number {
  return node.attribute.find((attribute) => attribute.name === name)?.f ?? fallback;
}

export function integersAttribute(node: Node, name: string): number[] {
  return node.attribute.find((attribute) => attribute.name === name)?.ints?.map(Number) ?? [];
}

/** The values of a small int64 initializer. Empty for any other value. */
export function integersOf({ initializer }: Graph, name: string | undefined): number[] {
  const tensor = initializer.find((candidate) => candidate.name === name);
  if (tensor?.dataType !== ELEMENT_TYPES.int64) return [];
  const values = tensor.int64Data?.length
    ? tensor.int64Data
    : new BigInt64Array(Uint8Array.from(tensor.rawData).buffer);
  return [...values].map(Number);
}

/** The values that depend on the graph's inputs. All others are constants, however they are worked out. */
export function variablesOf(graph: Graph): Set<string> {
  const variables = new Set(graph.input.map(({ name }) => name));
  for (const node of graph.node) {
    if (inputsOf(node).some((name) => variables.has(name))) for (const name of node.output) variables.add(name);
  }
  return variables;
}

/** A copy with another graph. It keeps the fields that the schema does not list, such as the model's own functions. */
export function withGraph(model: OnnxModel, graph: Graph): OnnxModel {
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(model)) as OnnxModel, { graph });
}

/** Just what it takes to work out the values `outputs` from the values `given`. */
export function subgraph(model: OnnxModel, outputs: readonly string[], given: Value[] = model.graph.input): OnnxModel {
  const { graph } = model;
  const givenNames = new Set(given.map(({ name }) => name));
  const needed = new Set(outputs);
  const nodes: Node[] = [];
  for (const node of graph.node.toReversed()) {
    if (!node.output.some((name) => needed.has(name) && !givenNames.has(name))) continue;
    nodes.push(node);
    for (const name of inputsOf(node)) needed.add(name);
  }
  return withGraph(model, {
    name: graph.name || 'graph',
    node: nodes.reverse(),
    initializer: graph.initializer.filter(({ name }) => needed.has(name)),
    input: given.filter(({ name }) => needed.has(name)),
    output: outputs.map((name) => graph.output.find((output) => output.name === name) ?? { name }),
    valueInfo: [],
  });
}

/** The part of a file that gives `output`, with every constant tensor as an initializer and none as an input. */
export function readSubgraph({ path, output }: { path: string; output: string }): LightModel {
  const { model, folder } = readLightModel(path);
  const { graph } = model;
  const tensorIn = (node: Node): Tensor | null | undefined =>
    node.opType === 'Constant' ? node.attribute[0]?.t : null;
  for (const node of graph.node) {
    const tensor = tensorIn(node);
    if (tensor) graph.initializer.push(Object.assign(tensor, { name: node.output[0] }));
  }
  graph.node = graph.node.filter((node) => !tensorIn(node));
  const constants = new Set(graph.initializer.map(({ name }) => name));
  graph.input = graph.input.filter(({ name }) => !constants.has(name));
  model.irVersion = Math.max(model.irVersion, FIRST_IR_WITH_PLAIN_INITIALIZERS);
  return { model: subgraph(model, [output]), folder };
}

/** The model with its external weights read in, so that it can be saved anywhere. */
export async function selfContained({ model, folder }: LightModel): Promise<OnnxModel> {
  const initializer: Tensor[] = [];
  for (const tensor of model.graph.initializer) {
    const {
      location,
      offset = 0,
      length,
    } = Object.fromEntries((tensor.externalData ?? []).map(({ key, value }) => [key, value]));
    if (location === undefined) {
      initializer.push(tensor);
      continue;
    }
    if (!isAtOrUnder(resolve(folder, location), folder))
      throw new Error(`its weights "${location}" lie outside its folder`);
    const start = Number(offset);
    const end = length === undefined ? undefined : start + Number(length) - 1;
    const rawData = await buffer(createReadStream(resolve(folder, location), { start, end }));
    initializer.push({ name: tensor.name, dims: tensor.dims, dataType: tensor.dataType, rawData });
  }
  return withGraph(model, { ...model.graph, initializer });
}
