// Two rewrites that leave a vision transformer's result as it is. They go by the look of the graph, without knowing its
// shapes, so the caller checks the result.
import { OnnxGraph } from '../../../models/onnx/graph.ts';
import type { Size } from '../../base/picture.ts';
import { type Graph, newNode, type Node, type OnnxModel } from '../onnx/schema.ts';
import { inputsOf, integerAttribute, integersAttribute, integersOf, variablesOf, withGraph } from '../onnx/subgraph.ts';

const ELEMENTWISE = new Set(
  'Add BiasGelu Cast Div Erf FastGelu Gelu Identity Mul Pow QuickGelu Relu Sigmoid Sqrt Sub Tanh'.split(' '),
);
/** Of a value shaped [pictures, tokens, channels]. */
const TOKEN_AXIS = 1;
const isChannelAxis = (axis: number | undefined): boolean => axis === -1 || axis === 2;

/** Whether each token of a node's output depends on the same token of its inputs, and on no other. */
function isTokenwise(node: Node, graph: Graph, variables: Set<string>): boolean {
  if (node.opType === 'MatMul') return !variables.has(node.input[1]!);
  if (node.opType === 'LayerNormalization') return isChannelAxis(integerAttribute(node, 'axis', -1));
  if (node.opType !== 'ReduceMean') return ELEMENTWISE.has(node.opType);
  const axes = [...integersAttribute(node, 'axes'), ...integersOf(graph, node.input[1])];
  return axes.length === 1 && isChannelAxis(axes[0]) && integerAttribute(node, 'keepdims', 1) === 1;
}

/** CLIP keeps only the first token of its last block. After that block's attention, the others need not be computed. */
export function withClassTokenAlone(model: OnnxModel): OnnxModel {
  const { graph } = model;
  const variables = variablesOf(graph);
  const lastAttention = graph.node.findLastIndex(({ opType }) => /Softmax|Attention/.test(opType));
  const pooling = graph.node.find(
    (node, index) =>
      index > lastAttention &&
      node.opType === 'Gather' &&
      integerAttribute(node, 'axis', 0) === TOKEN_AXIS &&
      integersOf(graph, node.input[1]).join() === '0',
  );
  if (!pooling) return model;

  const narrowed = new Set<Node>();
  const neededWhole = new Set(graph.output.map(({ name }) => name));
  for (const node of graph.node.toReversed()) {
    const isVariable = node.output.some((name) => variables.has(name));
    const canNarrow =
      isVariable && isTokenwise(node, graph, variables) && !node.output.some((name) => neededWhole.has(name));
    if (canNarrow) narrowed.add(node);
    else if (node !== pooling) for (const name of inputsOf(node)) neededWhole.add(name);
  }

  const rewritten: Graph = { ...graph, node: [], initializer: [...graph.initializer] };
  const builder = new OnnxGraph(rewritten, 'class_token/');
  const narrowValues = new Set([...narrowed].flatMap(({ output }) => output));
  const firstToken = (name: string): string =>
    variables.has(name) && !narrowValues.has(name)
      ? builder.op('Gather', [name, builder.integers([0])], { axis: TOKEN_AXIS })
      : name;
  for (const node of graph.node) {
    const replacement = narrowed.has(node) ? { ...node, input: node.input.map(firstToken) } : node;
    rewritten.node.push(replacement);
  }
  return withGraph(model, rewritten);
}

/** A convolution over patches that do not overlap is a linear layer, and as one it can be quantised like the others. */
export function withPatchesAsLinearLayer(model: OnnxModel, { width, height }: Size): OnnxModel {
  const { graph } = model;
  const convolution = graph.node.find(({ opType }) => opType === 'Conv');
  const kernel = graph.initializer.find(({ name }) => name === convolution?.input[1]);
  if (!convolution || kernel?.dims.length !== 4) return model;
  const [outputs, colours, patchHeight, patchWidth] = kernel.dims as [number, number, number, number];
  const tiles =
    integersAttribute(convolution, 'strides').join() === [patchHeight, patchWidth].join() &&
    integersAttribute(convolution, 'pads').every((pad) => pad === 0) &&
    height % patchHeight === 0 &&
    width % patchWidth === 0;
  if (!tiles) return model;

  const position = graph.node.indexOf(convolution);
  const rewritten: Graph = { ...graph, node: graph.node.slice(0, position), initializer: [...graph.initializer] };
  const builder = new OnnxGraph(rewritten, 'patches/');
  const reshaped = (value: string, shape: number[]): string => builder.op('Reshape', [value, builder.integers(shape)]);
  const [pixels, , bias] = convolution.input;
  const rows = height / patchHeight;
  const columns = width / patchWidth;
  const patchValues = colours * patchHeight * patchWidth;
  const grid = reshaped(pixels!, [-1, colours, rows, patchHeight, columns, patchWidth]);
  const patches = reshaped(builder.op('Transpose', [grid], { perm: [0, 2, 4, 1, 3, 5] }), [-1, patchValues]);
  const weights = reshaped(kernel.name, [outputs, patchValues]);
  const tokens = builder.op('Gemm', [patches, weights, bias || builder.scalar(0)], { transB: 1 });
  const channelsLast = reshaped(tokens, [-1, rows, columns, outputs]);
  rewritten.node.push(newNode('Transpose', [channelsLast], convolution.output, { perm: [0, 3, 1, 2] }));
  rewritten.node.push(...graph.node.slice(position + 1));
  return withGraph(model, rewritten);
}
