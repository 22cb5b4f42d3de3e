// Silero's voice detector, with its published weights, as a graph that takes many steps in one run. The published graph
// takes a single step of 32 ms, and calling it costs more than its arithmetic.
import { decodeModel } from '../../core/embedding/onnx/schema.ts';
import { OnnxGraph } from './graph.ts';

const STEP_SAMPLES = 576;
/** The spectrum of a step: four windows that overlap by half. The last runs on into a mirror image of the sound. */
const [WINDOWS, WINDOW, BINS] = [4, 256, 129];
/** Each has a kernel of three, and is padded by one. */
const CONVOLUTIONS = [
  { channels: 128, stride: 1 },
  { channels: 64, stride: 2 },
  { channels: 64, stride: 2 },
  { channels: 128, stride: 1 },
];
const HIDDEN = 128;
/** PyTorch's gates, in ONNX's order: input, output, forget, cell. */
const GATES = [0, 3, 1, 2];

const table = (rows: number, columns: number, cell: (row: number, column: number) => number): number[] =>
  Array.from({ length: rows * columns }, (_, at) => cell(Math.floor(at / columns), at % columns));

function inOnnxOrder(weights: Float32Array): number[] {
  const length = weights.length / GATES.length;
  return GATES.flatMap((gate) => [...weights.subarray(gate * length, (gate + 1) * length)]);
}

/** From `steps` [n, 576] to `probabilities` [n, 1]. The LSTM's state starts at zero in every run. */
export function adaptDetector(published: Uint8Array): Uint8Array {
  const { initializer } = decodeModel(published).graph;
  const weights = (name: string): Float32Array =>
    new Float32Array(Uint8Array.from(initializer.find((tensor) => tensor.name === `model.${name}`)!.rawData).buffer);
  const graph = new OnnxGraph();
  const reshaped = (value: string, ...axes: number[]): string =>
    graph.op('Reshape', [value, graph.integers([-1, ...axes])]);
  const times = (value: string, rows: number, columns: number, cell: (row: number, column: number) => number): string =>
    graph.op('MatMul', [reshaped(value, rows), graph.floats(table(rows, columns, cell), [rows, columns])]);

  const positions = table(WINDOWS, WINDOW, (window, at) => (window * WINDOW) / 2 + at);
  const mirrored = positions.map((at) => Math.min(at, 2 * (STEP_SAMPLES - 1) - at));
  const windows = graph.op('Gather', [graph.input('steps', 'float32', ['n', STEP_SAMPLES]), graph.integers(mirrored)], {
    axis: 1,
  });
  const basis = weights('stft.forward_basis_buffer');
  const squares = [0, BINS].map((first) => {
    const part = times(windows, WINDOW, BINS, (at, bin) => basis[(first + bin) * WINDOW + at]!);
    return graph.op('Mul', [part, part]);
  });

  // Over so few windows, a convolution is one small matrix.
  let layer = { value: graph.op('Sqrt', [graph.op('Add', squares)]), length: WINDOWS, channels: BINS };
  for (const [index, { channels, stride }] of CONVOLUTIONS.entries()) {
    const [kernel, bias] = [
      weights(`encoder.${index}.reparam_conv.weight`),
      weights(`encoder.${index}.reparam_conv.bias`),
    ];
    const [inputChannels, length] = [layer.channels, Math.ceil(layer.length / stride)];
    const product = times(layer.value, layer.length * inputChannels, length * channels, (from, to) => {
      const tap = Math.floor(from / inputChannels) - Math.floor(to / channels) * stride + 1;
      return tap >= 0 && tap < 3 ? kernel[((to % channels) * inputChannels + (from % inputChannels)) * 3 + tap]! : 0;
    });
    const biases = graph.floats(table(length, channels, (_, channel) => bias[channel]!));
    layer = { value: graph.op('Relu', [graph.op('Add', [product, biases])]), length, channels };
  }

  const lstmWeights = [
    graph.floats(inOnnxOrder(weights('decoder.rnn.weight_ih')), [1, 4 * HIDDEN, HIDDEN]),
    graph.floats(inOnnxOrder(weights('decoder.rnn.weight_hh')), [1, 4 * HIDDEN, HIDDEN]),
    graph.floats(
      ['ih', 'hh'].flatMap((kind) => inOnnxOrder(weights(`decoder.rnn.bias_${kind}`))),
      [1, 8 * HIDDEN],
    ),
  ];
  const hidden = graph.op('LSTM', [reshaped(layer.value, 1, HIDDEN), ...lstmWeights], { hidden_size: HIDDEN });
  const last = weights('decoder.decoder.2.weight');
  const logits = graph.op('Add', [
    times(graph.op('Relu', [hidden]), HIDDEN, 1, (row) => last[row]!),
    graph.floats(weights('decoder.decoder.2.bias')),
  ]);
  graph.output('probabilities', graph.op('Sigmoid', [logits]), ['n', 1]);
  return graph.encode();
}
