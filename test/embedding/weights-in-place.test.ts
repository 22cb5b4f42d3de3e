import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import { expect, test } from 'vitest';
import { openSession } from '../../core/embedding/session.ts';
import { withWeightsInPlace } from '../../core/embedding/weights-in-place.ts';
import { OnnxGraph } from '../../models/onnx/graph.ts';
import { scratchFolder } from '../support/scratch.ts';

process.env.ORT_DISABLE_TELEMETRY = '1';

function writeModel(path, width) {
  const graph = new OnnxGraph();
  const weights = (...dims) =>
    graph.floats(
      new Float32Array(dims.reduce((a, b) => a * b)).map((_, at) => Math.sin(at * dims.length)),
      dims,
    );
  const hidden = graph.op('MatMul', [graph.input('x', 'float32', [1, width]), weights(width, width)]);
  graph.output('y', graph.op('MatMul', [graph.op('Add', [hidden, weights(width)]), weights(width, width)]), [1, width]);
  writeFileSync(path, graph.encode());
  return path;
}

async function resultOf(width, ...model) {
  const session = await InferenceSession.create(...model);
  const { y } = await session.run({ x: new Tensor(new Float32Array(width).fill(1), [1, width]) });
  await session.release();
  return y.data;
}

const inPlace = (width, { graph, folder }) =>
  resultOf(width, graph, { extra: { session: { model_external_initializers_file_folder_path: folder } } });

test('a graph with its weights left in the file is small, and gives the same numbers', async () => {
  const property = fc.asyncProperty(fc.integer({ min: 256, max: 300 }), async (width) => {
    const path = writeModel(join(scratchFolder(), 'modèle 模型.onnx'), width);
    const light = withWeightsInPlace(path);
    expect(light.graph.length).toBeLessThan(3000);
    expect(await inPlace(width, light)).toEqual(await resultOf(width, path));
  });
  await fc.assert(property, { numRuns: 8 });
});

test('a model that is a link to another folder is read where it really is', async () => {
  const root = scratchFolder();
  for (const folder of ['blobs', 'snapshot']) mkdirSync(join(root, folder));
  const link = join(root, 'snapshot', 'vision_model.onnx');
  symlinkSync(writeModel(join(root, 'blobs', '5f3a'), 256), link);
  expect(await inPlace(256, withWeightsInPlace(link))).toEqual(await resultOf(256, link));
});

test('a small model is left as it is', () => {
  expect(withWeightsInPlace(writeModel(join(scratchFolder(), 'small.onnx'), 16))).toBeNull();
});

test('a file that is no model is refused, and named once', async () => {
  const path = join(scratchFolder(), 'broken.onnx');
  writeFileSync(path, 'this is no model');
  const opening = openSession({ path, output: 'y' }, { dimension: 1, threads: 1, provider: 'cpu' });
  const error = await opening.catch((failure) => failure);
  expect([error.code, error.message.match(/Could not use/g)]).toEqual(['model-invalid', ['Could not use']]);
});
