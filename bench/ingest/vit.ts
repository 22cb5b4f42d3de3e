// Model folders whose picture towers have the exact shape and cost of published ones. Their weights are random, so they
// mean nothing, but like trained weights they make a few channels and a few tokens far louder than the rest.
import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { builtPath } from '../../core/base/package-paths.ts';
import { MANIFEST_FILE } from '../../models/manifest.ts';
import { OnnxGraph } from '../../models/onnx/graph.ts';
import { cacheKey, cachePath } from '../cache.ts';

export interface VitShape {
  /** CLIP pools by a class token, and SigLIP by a head of attention. */
  family: 'clip' | 'siglip';
  side: number;
  patch: number;
  width: number;
  heads: number;
  blocks: number;
  dimension: number;
}

const BASE = { width: 768, heads: 12, blocks: 12 };

/** By the id of the model in the catalogue. */
export const SHAPES = {
  clip: { ...BASE, family: 'clip', side: 224, patch: 32, dimension: 512 },
  'siglip2-fast': { ...BASE, family: 'siglip', side: 256, patch: 32, dimension: 768 },
  siglip2: { ...BASE, family: 'siglip', side: 224, patch: 16, dimension: 768 },
} satisfies Record<string, VitShape>;

const EXPANSION = 4;
/** These channels go into every layer this many times as large, and the layer's weights undo that. */
const LOUD_CHANNELS = { indexes: [3, 17, 40, 58], gain: 100 };
/**
 * These tokens' positions put nearly all their energy into one channel. In every perceptron one neuron fires on that
 * alone, hundreds of times as strongly as its neighbours do.
 */
const LOUD_TOKENS = { indexes: [5, 11], channel: 9, position: 100, neuron: 21, activation: 300 };

type Adjust = (weights: Float32Array, biases: Float32Array) => void;

type Gain = (channel: number) => number;

const unity: Gain = () => 1;
const gainOf: Gain = (channel) => (LOUD_CHANNELS.indexes.includes(channel) ? LOUD_CHANNELS.gain : 1);

export function visionGraph({ family, side, patch, width, heads, blocks, dimension }: VitShape): Uint8Array {
  const graph = new OnnxGraph();
  const random = randomLcg(1);
  // Uniform, with the spread that keeps a layer's output at a little over half its input's size.
  const spread = 2 / Math.sqrt(width);
  const noise = (length: number): Float32Array => new Float32Array(length).map(() => spread * (random() - 0.5));
  const shaped = (x: string, shape: number[]): string => graph.op('Reshape', [x, graph.integers(shape)]);
  const transposed = (x: string, perm: number[]): string => graph.op('Transpose', [x], { perm });

  function norm(x: string, gain = gainOf): string {
    const biases = noise(width).map((bias, channel) => bias * gain(channel));
    return graph.op('LayerNormalization', [x, graph.floats(range(width).map(gain)), graph.floats(biases)]);
  }

  /** Its input has loud channels, and its output has them if `outputGain` says so. */
  function dense(x: string, from: number, to: number, outputGain = unity, adjust?: Adjust): string {
    const [inputGains, outputGains] = [range(from).map(gainOf), range(to).map(outputGain)];
    const weights = noise(from * to).map(
      (weight, at) => (weight * outputGains[at % to]!) / inputGains[Math.floor(at / to)]!,
    );
    const biases = noise(to).map((bias, column) => bias * outputGains[column]!);
    adjust?.(weights, biases);
    return graph.op('Add', [graph.op('MatMul', [x, graph.floats(weights, [from, to])]), graph.floats(biases)]);
  }

  function attention(queries: string, x: string): string {
    const split = (value: string, perm: number[]): string =>
      transposed(shaped(value, [0, 0, heads, width / heads]), perm);
    const products = graph.op('MatMul', [
      split(dense(queries, width, width), [0, 2, 1, 3]),
      split(dense(x, width, width), [0, 2, 3, 1]),
    ]);
    const shares = graph.op('Softmax', [graph.op('Mul', [products, graph.scalar((width / heads) ** -0.5)])]);
    const mixed = graph.op('MatMul', [shares, split(dense(x, width, width, gainOf), [0, 2, 1, 3])]);
    return dense(shaped(transposed(mixed, [0, 2, 1, 3]), [0, 0, width]), width, width);
  }

  function perceptron(x: string): string {
    const { channel, neuron, activation } = LOUD_TOKENS;
    const wide = dense(x, width, EXPANSION * width, gainOf, (weights, biases) => {
      // Once normalised, a loud token has the square root of the width in its channel. Others have under half of that.
      weights[channel * EXPANSION * width + neuron] = (2 * activation) / Math.sqrt(width);
      biases[neuron] = -activation;
    });
    const activated = graph.op('Mul', [wide, graph.op('Sigmoid', [graph.op('Mul', [wide, graph.scalar(1.702)])])]);
    // The neuron feeds the channel that it reads, which keeps those tokens loud through every block.
    return dense(activated, EXPANSION * width, width, unity, (weights) => void (weights[neuron * width + channel] = 1));
  }

  const pixels = graph.input('pixel_values', 'float32', ['batch', 3, side, side]);
  const kernel = graph.floats(noise(width * 3 * patch * patch), [width, 3, patch, patch]);
  const patches = graph.op('Conv', [pixels, kernel], { strides: [patch, patch] });
  const classTokens = family === 'clip' ? 1 : 0;
  // The class token is padded in as zeros, and its value comes with the positions.
  const padding = graph.integers([0, classTokens, 0, 0, 0, 0]);
  const tokens = graph.op('Pad', [transposed(shaped(patches, [0, width, -1]), [0, 2, 1]), padding]);
  const length = (side / patch) ** 2 + classTokens;
  const positions = noise(length * width);
  for (const token of LOUD_TOKENS.indexes)
    positions[token * width + LOUD_TOKENS.channel] = LOUD_TOKENS.position * Math.sqrt(width);
  let x = norm(graph.op('Add', [tokens, graph.floats(positions, [length, width])]), unity);
  for (let block = 0; block < blocks; block++) {
    const normalised = norm(x);
    x = graph.op('Add', [x, attention(normalised, normalised)]);
    x = graph.op('Add', [x, perceptron(norm(x))]);
  }
  if (family === 'siglip') {
    const probed = attention(graph.floats(noise(width), [1, 1, width]), norm(x));
    x = graph.op('Add', [probed, perceptron(norm(probed))]);
  }
  const pooled = graph.op('Gather', [x, graph.integers([0], [])], { axis: 1 });
  const vectors = family === 'clip' ? dense(norm(pooled), width, dimension) : pooled;
  graph.output('image_embeds', vectors, ['batch', dimension]);
  return graph.encode();
}

function textGraph(dimension: number): Uint8Array {
  const graph = new OnnxGraph();
  const ids = graph.op('Cast', [graph.input('input_ids', 'int64', ['batch', 'length'])], { to: 1 });
  graph.output(
    'text_embeds',
    graph.op('Add', [graph.op('ReduceMax', [ids], { axes: [1] }), graph.floats(new Float32Array(dimension).fill(1))]),
    ['batch', dimension],
  );
  return graph.encode();
}

export async function writeVitModel(folder: string, shape: VitShape, vision = visionGraph(shape)): Promise<string> {
  await writeFileAtomically(join(folder, 'vision_model.onnx'), vision);
  await writeFileAtomically(join(folder, 'text_model.onnx'), textGraph(shape.dimension));
  await copyFile(builtPath('starter-model', 'words.json'), join(folder, 'words.json'));
  const manifest = { family: shape.family, text: { style: 'words', tokenizer: 'words.json' } };
  await writeFileAtomically(join(folder, MANIFEST_FILE), JSON.stringify(manifest));
  return folder;
}

export async function vitModel(shape: VitShape = SHAPES.clip): Promise<string> {
  const folder = cachePath(`vit-${cacheKey(JSON.stringify([shape, LOUD_CHANNELS, LOUD_TOKENS]))}`);
  return existsSync(join(folder, MANIFEST_FILE)) ? folder : writeVitModel(folder, shape);
}
