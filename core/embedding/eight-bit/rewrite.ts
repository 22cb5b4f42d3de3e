// Replaces linear layers with eight-bit ones. Each token is scaled by its own largest value, so a loud token spoils no
// other, and a picture's vector does not depend on its batch.
import { CONTRIB_DOMAIN, OnnxGraph } from '../../../models/onnx/graph.ts';
import { type Graph, newNode, type Node, type OnnxModel } from '../onnx/schema.ts';
import { subgraph, withGraph } from '../onnx/subgraph.ts';
import { hadamardMatrix, MAX_LEVEL, type QuantisedWeights } from './weights.ts';

/** The layers that read one value, as query, key and value do. It is quantised once for them all. */
export interface QuantisedGroup {
  input: string;
  gains: Float32Array;
  /** How many channels are rotated together, or 1 for no rotation. */
  rotation: number;
  layers: (QuantisedWeights & { node: Node })[];
}

/** The byte that stands for zero. */
const ZERO_POINT = 128;
/** Keeps a token of zeros from being divided by zero. */
const LEAST_PEAK = 1e-20;
const FIRST_OPSET_WITH_AXES_AS_INPUT = 18;

interface QuantisedInput {
  bytes: string;
  /** What one level is worth, for each token. */
  scales: string;
}

function quantiseInput(graph: OnnxGraph, opset: number, { input, gains, rotation }: QuantisedGroup): QuantisedInput {
  const reshaped = (value: string, shape: number[]): string => graph.op('Reshape', [value, graph.integers(shape)]);
  const shape = graph.op('Shape', [input]);
  let tokens = graph.op('Mul', [input, graph.floats(gains)]);
  if (rotation > 1) {
    const matrix = graph.floats(hadamardMatrix(rotation), [rotation, rotation]);
    tokens = graph.op('Reshape', [graph.op('MatMul', [reshaped(tokens, [-1, rotation]), matrix]), shape]);
  }
  const overChannels = (reduction: string): string =>
    opset >= FIRST_OPSET_WITH_AXES_AS_INPUT
      ? graph.op(reduction, [tokens, graph.integers([-1])])
      : graph.op(reduction, [tokens], { axes: [-1] });
  const extremes = [overChannels('ReduceMax'), graph.op('Neg', [overChannels('ReduceMin')]), graph.scalar(LEAST_PEAK)];
  const scales = graph.op('Mul', [graph.op('Max', extremes), graph.scalar(1 / MAX_LEVEL)]);
  const rowScales = reshaped(scales, [-1]);
  const zeroPoints = graph.op('Expand', [zeroPoint(graph), graph.op('Shape', [rowScales])]);
  // Unlike the standard's, ONNX Runtime's own operator takes a scale for each row in any operator set.
  const rows = graph.contribOp('QuantizeLinear', [reshaped(tokens, [-1, gains.length]), rowScales, zeroPoints], {
    axis: 0,
  });
  return { bytes: graph.op('Reshape', [rows, shape]), scales };
}

function zeroPoint(graph: OnnxGraph): string {
  return graph.constant(Uint8Array.of(ZERO_POINT), 'uint8', []);
}

function multiply(
  graph: OnnxGraph,
  input: QuantisedInput,
  { node, levels, scales }: QuantisedGroup['layers'][number],
): string {
  const weights = graph.constant(levels, 'int8', [levels.length / scales.length, scales.length]);
  const operands = [input.bytes, weights, input.scales, graph.floats(scales), zeroPoint(graph)];
  const product = graph.contribOp('MatMulIntegerToFloat', operands);
  const bias = node.input[2];
  return bias ? graph.op('Add', [product, bias]) : product;
}

export function withEightBitLayers(model: OnnxModel, groups: readonly QuantisedGroup[]): OnnxModel {
  const opset = model.opsetImport.find(({ domain }) => domain === '' || domain === 'ai.onnx')!.version;
  const rewritten: Graph = { ...model.graph, node: [], initializer: [...model.graph.initializer] };
  const graph = new OnnxGraph(rewritten, 'eight_bit/');
  const replacements = new Map(groups.flatMap((group) => group.layers.map((layer) => [layer.node, { group, layer }])));
  const inputs = new Map<QuantisedGroup, QuantisedInput>();
  for (const node of model.graph.node) {
    const replacement = replacements.get(node);
    if (!replacement) {
      rewritten.node.push(node);
      continue;
    }
    const { group, layer } = replacement;
    if (!inputs.has(group)) inputs.set(group, quantiseInput(graph, opset, group));
    const result = multiply(graph, inputs.get(group)!, layer);
    rewritten.node.push(newNode('Identity', [result], node.output));
  }
  const result = withGraph(model, rewritten);
  const otherSets = model.opsetImport.filter(({ domain }) => domain !== CONTRIB_DOMAIN);
  result.opsetImport = [...otherSets, { domain: CONTRIB_DOMAIN, version: 1 }];
  return subgraph(result, [rewritten.output[0]!.name]);
}
