// Changes to Moonshine's published graphs, made at build time. Its weights stay as they are.
import {
  decodeModel,
  ELEMENT_TYPES,
  encodeModel,
  type Graph,
  newNode,
  newValue,
} from '../../core/embedding/onnx/schema.ts';

const FLOAT = ELEMENT_TYPES.float32;
const WEIGHTS = 'model.decoder.embed_tokens.weight';
/** The layers whose attention to the sound says when a token is spoken. */
const ALIGNED_LAYERS = [3, 4];

/** As published, the encoder quantises its activations at every layer. In float32 it is as quick, and more accurate. */
export function adaptEncoder(published: Uint8Array): Uint8Array {
  const model = decodeModel(published);
  const quantisers = model.graph.node.filter(({ opType }) => opType === 'DynamicQuantizeLinear');
  const scales = new Set(quantisers.map(({ output }) => output[1]));
  model.graph.valueInfo = [];
  model.graph.node = model.graph.node.flatMap((old) => {
    const [first, second, , zero] = old.input as [string, string, string, string];
    const result = old.output[0]!;
    if (quantisers.includes(old)) return newNode('Identity', [first], [result]);
    if (scales.has(first)) return newNode('Identity', [second], [result]);
    if (old.opType !== 'MatMulInteger') return old;
    return [
      newNode('Cast', [second], [`${result}_bytes`], { to: FLOAT }),
      newNode('Cast', [zero], [`${result}_zero`], { to: FLOAT }),
      newNode('Sub', [`${result}_bytes`, `${result}_zero`], [`${result}_weights`]),
      newNode('MatMul', [first, `${result}_weights`], [result]),
    ];
  });
  return encodeModel(model);
}

/** As published, all nine million weights of the last layer are turned into floats again for every token. */
function scoreTokensInIntegers(branch: Graph): void {
  const [hidden] = branch.node.find(({ output }) => output[0] === 'logits')!.input;
  const factors = ['hidden_bytes', `${WEIGHTS}_transposed_quantized`, 'hidden_zero', `${WEIGHTS}_merged_0_zero_point`];
  branch.node = [
    ...branch.node.filter(({ output }) => output[0] !== 'logits' && output[0] !== `${WEIGHTS}_transposed`),
    newNode('DynamicQuantizeLinear', [hidden!], ['hidden_bytes', 'hidden_scale', 'hidden_zero']),
    newNode('MatMulInteger', factors, ['integer_logits']),
    newNode('Cast', ['integer_logits'], ['unscaled_logits'], { to: FLOAT }),
    newNode('Mul', ['hidden_scale', `${WEIGHTS}_merged_0_scale`], ['logits_scale']),
    newNode('Mul', ['unscaled_logits', 'logits_scale'], ['logits']),
  ];
}

/** As published, all of the encoder's keys are transposed and scaled again for every token. Scaling the one query is the same. */
function scaleQueriesInsteadOfKeys(branch: Graph): void {
  const scalings = branch.node.filter(({ output }) => output[0]!.endsWith('encoder_attn/Mul_1_output_0'));
  for (const scaling of scalings) {
    const product = branch.node.find(({ input }) => input[1] === scaling.output[0])!;
    const [queries, keys] = [product.input[0]!, scaling.input[0]!];
    scaling.input[0] = queries;
    product.input = [scaling.output[0]!, keys];
  }
}

/** The decoder with one more output: `attention` [readings, 16 heads, 1, frames]. */
export function adaptDecoder(published: Uint8Array): Uint8Array {
  const model = decodeModel(published);
  const attention = newValue('attention', 'float32');
  const layers = ALIGNED_LAYERS.map((layer) => `/model/decoder/layers.${layer}/encoder_attn/Softmax_output_0`);
  // The graph is a single If, with one branch for the first token and one for the rest.
  const choice = model.graph.node[0]!;
  for (const { g: branch } of choice.attribute) {
    scoreTokensInIntegers(branch!);
    scaleQueriesInsteadOfKeys(branch!);
    branch!.node.push(newNode('Concat', layers, [attention.name], { axis: 1 }));
    branch!.output.push(attention);
  }
  choice.output.push(attention.name);
  model.graph.output.push(attention);
  return encodeModel(model);
}
