// Small graphs with CLIP's and SigLIP's published interfaces and seeded weights, and the same arithmetic in plain code.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomLcg, randomNormal } from 'd3-random';
import { OnnxGraph } from '../../models/starter/onnx-graph.ts';

const VOCABULARY = 49_408;
const [PATCH, FEATURES, HIDDEN] = [32, 3 * 7 * 7, 8];
const FAMILIES = {
  clip: { dimension: 512, outputs: ['image_embeds', 'text_embeds'], words: ['<|startoftext|>', '<|endoftext|>'] },
  siglip: { dimension: 768, outputs: ['pooler_output', 'pooler_output'], words: ['<pad>', '<eos>'] },
};

function tokenizerOf(specials) {
  const tokens = [...specials, '<unk>', ...'abcdefghijklmnopqrstuvwxyz'.split('')];
  const added = specials.map((content, id) => ({
    id,
    content,
    special: true,
    single_word: false,
    lstrip: false,
    rstrip: false,
    normalized: false,
  }));
  const model = {
    type: 'BPE',
    unk_token: '<unk>',
    vocab: Object.fromEntries(tokens.map((token, id) => [token, id])),
    merges: [],
  };
  return {
    version: '1.0',
    added_tokens: added,
    normalizer: null,
    pre_tokenizer: { type: 'Whitespace' },
    post_processor: null,
    decoder: null,
    model,
  };
}

function project(features, weights, dimension) {
  const vector = Array.from({ length: dimension }, (_, column) =>
    features.reduce((sum, x, row) => sum + x * weights[row * dimension + column], 0),
  );
  return Float32Array.from(vector, (x) => x / Math.hypot(...vector));
}

export function publishedModel(folder, family, { seed = 1, broken = false } = {}) {
  const { dimension, outputs, words } = FAMILIES[family];
  const normal = randomNormal.source(randomLcg(seed))();
  const [imageWeights, table, textWeights] = [FEATURES * dimension, VOCABULARY * HIDDEN, HIDDEN * dimension].map(
    (length) => Float32Array.from({ length }, normal),
  );
  if (broken) imageWeights[0] = NaN;
  // SigLIP's graphs give their hidden states first, so reading the first output would be wrong.
  const finish = (graph, hidden, name, vector) => {
    if (family === 'siglip') graph.output('last_hidden_state', hidden, ['batch', 'tokens', 'width']);
    graph.output(name, vector, ['batch', dimension]);
    return graph.encode();
  };

  const vision = new OnnxGraph();
  const patches = vision.op(
    'AveragePool',
    [vision.input('pixel_values', 'float32', ['batch', 'channels', 'height', 'width'])],
    { kernel_shape: [PATCH, PATCH], strides: [PATCH, PATCH] },
  );
  const image = vision.op('MatMul', [
    vision.op('Flatten', [patches]),
    vision.floats(imageWeights, [FEATURES, dimension]),
  ]);
  const text = new OnnxGraph();
  const tokens = text.op('Gather', [
    text.floats(table, [VOCABULARY, HIDDEN]),
    text.input('input_ids', 'int64', ['batch', 'length']),
  ]);
  const sentence = text.op('MatMul', [
    text.op('ReduceSum', [tokens, text.integers([1])], { keepdims: 0 }),
    text.floats(textWeights, [HIDDEN, dimension]),
  ]);

  mkdirSync(join(folder, 'onnx'), { recursive: true });
  writeFileSync(
    join(folder, 'onnx', 'vision_model.onnx'),
    finish(vision, vision.op('Reshape', [patches, vision.integers([0, 3, -1])]), outputs[0], image),
  );
  writeFileSync(join(folder, 'onnx', 'text_model.onnx'), finish(text, tokens, outputs[1], sentence));
  writeFileSync(join(folder, 'tokenizer.json'), JSON.stringify(tokenizerOf(words)));

  return {
    folder,
    /** For 224 × 224 RGB bytes. */
    imageVector(rgb, mean, deviation) {
      const features = Array(FEATURES).fill(0);
      rgb.forEach((byte, at) => {
        const [channel, x, y] = [at % 3, Math.floor(at / 3) % 224, Math.floor(at / 3 / 224)];
        features[49 * channel + 7 * Math.floor(y / PATCH) + Math.floor(x / PATCH)] +=
          (byte / 255 - mean[channel]) / deviation[channel];
      });
      return project(features, imageWeights, dimension);
    },
    textVector: (ids) =>
      project(
        Array.from({ length: HIDDEN }, (_, at) => ids.reduce((sum, id) => sum + table[id * HIDDEN + at], 0)),
        textWeights,
        dimension,
      ),
  };
}
