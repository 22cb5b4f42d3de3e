// Finds a tower's linear layers, which are nearly all of a transformer's work.
import type { Graph, Node } from '../onnx/schema.ts';
import { floatAttribute, integerAttribute, variablesOf } from '../onnx/subgraph.ts';

/** One transformer block has at least this many. A convolutional network has fewer, in its head. */
export const MIN_LINEAR_LAYERS = 4;

/** The nodes that multiply a variable by a constant. */
export function linearLayersOf(graph: Graph): Node[] {
  const variables = variablesOf(graph);
  return graph.node.filter((node) => {
    const isPlainGemm =
      node.opType === 'Gemm' && integerAttribute(node, 'transA', 0) === 0 && floatAttribute(node, 'beta', 1) === 1;
    return (node.opType === 'MatMul' || isPlainGemm) && variables.has(node.input[0]!) && !variables.has(node.input[1]!);
  });
}
