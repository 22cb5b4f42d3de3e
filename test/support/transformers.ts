// Small loud transformers, in the forms that exporters write and with the faults that eight bits can meet.
import { randomLcg } from 'd3-random';
import { visionGraph, writeVitModel } from '../../bench/ingest/vit.ts';
import { linearLayersOf } from '../../core/embedding/eight-bit/layers.ts';
import { transposed } from '../../core/embedding/eight-bit/weights.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { decodeModel, encodeModel, newNode } from '../../core/embedding/onnx/schema.ts';
import { OnnxGraph } from '../../models/onnx/graph.ts';
import { scratchFolder } from './scratch.ts';

export const SMALL = { family: 'clip', side: 64, patch: 16, width: 128, heads: 2, blocks: 3, dimension: 64 };

/** `edit` changes the decoded picture tower. */
export async function transformer(edit = () => {}, shape = SMALL) {
  const model = decodeModel(visionGraph(shape));
  edit(model);
  return resolveModel(await writeVitModel(scratchFolder(), shape, encodeModel(model)));
}

/** An edit that puts what `replace` builds in place of each linear layer for which it returns a value. */
export const eachLayer = (replace) => (model) => {
  const { graph } = model;
  const layers = linearLayersOf(graph);
  const builder = new OnnxGraph(graph, 'edited/');
  for (const node of graph.node.splice(0)) {
    const tensor = layers.includes(node) && graph.initializer.find(({ name }) => name === node.input[1]);
    const values = tensor && new Float32Array(Uint8Array.from(tensor.rawData).buffer);
    const matrix = tensor && { values, rows: tensor.dims[0], columns: tensor.dims[1] };
    const result = tensor && replace(builder, node.input[0], matrix, layers.indexOf(node));
    graph.node.push(result ? newNode('Identity', [result], node.output) : node);
  }
};

const floats = (graph, { values, rows, columns }) => graph.floats(values, [rows, columns]);

export const behindTranspose = eachLayer((graph, x, matrix) =>
  graph.op('MatMul', [x, graph.op('Identity', [graph.op('Transpose', [floats(graph, transposed(matrix))])])]),
);

export const asGemm = eachLayer((graph, x, matrix) => {
  const rows = graph.op('Reshape', [x, graph.integers([-1, matrix.rows])]);
  const halved = transposed({ ...matrix, values: matrix.values.map((value) => value / 2) });
  const product = graph.op('Gemm', [rows, floats(graph, halved), graph.scalar(0)], { transB: 1, alpha: { float: 2 } });
  const leading = graph.op('Shape', [x], { end: -1 });
  return graph.op('Reshape', [product, graph.op('Concat', [leading, graph.integers([-1])], { axis: 0 })]);
});

export function asConstantNodes({ graph }) {
  const TENSOR_ATTRIBUTE = 4;
  const constants = graph.initializer.splice(0).map((t) => ({
    ...newNode('Constant', [], [t.name]),
    attribute: [{ name: 'value', type: TENSOR_ATTRIBUTE, t }],
  }));
  graph.node.unshift(...constants);
}

/** ONNX Runtime's usual dynamic quantisation: one scale for the batch, and one for each column of weights. */
export const ordinarilyQuantised = eachLayer((graph, x, { values, rows, columns }) => {
  const scales = new Float32Array(columns);
  values.forEach((value, at) => (scales[at % columns] = Math.max(scales[at % columns], Math.abs(value) / 127)));
  const rounded = values.map((value, at) => scales[at % columns] * Math.round(value / scales[at % columns]));
  const tokens = graph.op('DequantizeLinear', graph.ops('DynamicQuantizeLinear', [x], 3));
  return graph.op('MatMul', [tokens, graph.floats(rounded, [rows, columns])]);
});

/**
 * The chosen layers become the small difference of two large products, which float32 can tell and eight bits cannot.
 * With `onlyIfBright`, that holds for pictures that are nearly white, and others get the layer as it was.
 */
export const fragile = (isChosen, { onlyIfBright = false } = {}) =>
  eachLayer((graph, x, matrix, index) => {
    if (!isChosen(index)) return null;
    const random = randomLcg(index + 1);
    const large = matrix.values.map((value) => 2000 * value * (random() - 0.5));
    const times = (values) => graph.op('MatMul', [x, floats(graph, { ...matrix, values })]);
    const difference = graph.op('Sub', [times(large.map((value, at) => value + matrix.values[at])), times(large)]);
    if (!onlyIfBright) return difference;
    const brightness = graph.op('ReduceMean', ['pixel_values'], { axes: [1, 2, 3] });
    const isBright = graph.op('Greater', [
      graph.op('Reshape', [brightness, graph.integers([-1, 1, 1])]),
      graph.scalar(1),
    ]);
    return graph.op('Where', [isBright, difference, times(matrix.values)]);
  });

/** Seeded blotches of colour, with levels from `darkest` to `brightest`. */
export function blotches(count, { seed = 1, darkest = 0, brightest = 200, side = SMALL.side } = {}) {
  const random = randomLcg(seed);
  return Array.from({ length: count }, () => {
    const waves = Array.from({ length: 3 }, () => [random() / 3, random() / 3, 7 * random()]);
    const rgb = new Uint8Array(3 * side * side).map((_, at) => {
      const [across, down, phase] = waves[at % 3];
      const wave = Math.sin(across * (Math.floor(at / 3) % side) + down * Math.floor(at / 3 / side) + phase);
      return darkest + ((brightest - darkest) * (wave + 1 + random())) / 3;
    });
    return { width: side, height: side, rgb };
  });
}
