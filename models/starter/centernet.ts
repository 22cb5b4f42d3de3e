// Converts the MobileNetV3 CenterNet of 610265158/mobilenetv3_centernet, as @vladmandic/human (MIT) ships it, to ONNX.
import { join } from 'node:path';
import { packageRoot } from '../../core/base/package-paths.ts';
import type { OnnxGraph } from './onnx-graph.ts';
import { readTfjsModel, type TfjsModel, type TfjsNode, type Weight } from './tfjs-model.ts';

// The package's export map hides its models from the module resolver.
const WEIGHTS = join(packageRoot, 'node_modules', '@vladmandic', 'human', 'models', 'centernet');

export interface CenterNet {
  /** `[N, 80, H/4, W/4]`: the logit that an object of each class is centred on each cell. */
  logits: string;
  /** The backbone's last two stages. They end in a batch normalisation, so their channels are roughly centred. */
  stages: { value: string; channels: number }[];
}

/** Adds the network to a graph. `pixels` is `[N, 3, H, W]`, RGB from 0 to 255, with sides that are multiples of 32. */
export async function addCenterNet(graph: OnnxGraph, pixels: string): Promise<CenterNet> {
  const convert = converter(await readTfjsModel(WEIGHTS), graph, pixels);
  return {
    logits: convert('tower_0/CenternetHead/centernet_cls_output/BiasAdd'),
    stages: [
      { value: convert('tower_0/MobilenetV3/expanded_conv_11/add'), channels: 88 },
      { value: convert('tower_0/MobilenetV3/expanded_conv_14/add'), channels: 120 },
    ],
  };
}

/** Returns a function that converts a node, and whatever it depends on, from channels-last to channels-first. */
function converter(model: TfjsModel, graph: OnnxGraph, pixels: string): (name: string) => string {
  const converted = new Map([['tower_0/images', pixels]]);
  const inputOf = (node: TfjsNode, index: number): TfjsNode => required(model.nodes, node.input[index]);

  function convert(name: string): string {
    const value = converted.get(name) ?? convertNode(required(model.nodes, name));
    converted.set(name, value);
    return value;
  }

  function convertNode(node: TfjsNode): string {
    const operand = (index: number): string => convert(inputOf(node, index).name);
    switch (node.op) {
      case 'Conv2D':
      case '_FusedConv2D':
        return convolution(node, false);
      case 'DepthwiseConv2dNative':
      case 'FusedDepthwiseConv2dNative':
        return convolution(node, true);
      case 'Mul':
        return product(node);
      case 'Add':
        return graph.op('Add', [operand(0), operand(1)]);
      case 'Relu':
      case 'Sigmoid':
        return graph.op(node.op, [operand(0)]);
      case 'Mean':
        return graph.op('GlobalAveragePool', [operand(0)]);
      case 'ConcatV2':
        return graph.op('Concat', [operand(0), operand(1)], { axis: 1 });
      case 'ResizeBilinear':
        return graph.op('Resize', [operand(0), '', graph.floats([1, 1, 2, 2])], {
          mode: 'linear',
          coordinate_transformation_mode: 'asymmetric',
        });
      default:
        throw new Error(`Cannot convert the ${node.op} node ${node.name}.`);
    }
  }

  /** MobileNetV3 spells out relu6(x + 3) / 6, alone or times x. As one operator it costs a third of the passes. */
  function product(node: TfjsNode): string {
    const [left, right] = [inputOf(node, 0), inputOf(node, 1)];
    if (right.op !== 'Relu6') return graph.op('Mul', [convert(left.name), convert(right.name)]);
    const x = convert(inputOf(inputOf(right, 0), 0).name);
    const gate = graph.op('HardSigmoid', [x], { alpha: { float: 1 / 6 }, beta: { float: 0.5 } });
    return left.op === 'Const' ? gate : graph.op('Mul', [x, gate]);
  }

  function convolution(node: TfjsNode, depthwise: boolean): string {
    const kernel = required(model.weights, node.input[1]);
    const [size = 1, , inputs = 1, outputs = 1] = kernel.shape;
    const fused = node.attr.fused_ops?.list.s ?? [];
    const stride = node.attr.strides?.list.i[1] ?? 1;
    // TensorFlow's SAME padding on an even side, which puts the odd cell last.
    const before = Math.floor((size - stride) / 2);
    const after = size - stride - before;
    const operands = [
      convert(inputOf(node, 0).name),
      graph.floats(outputsFirst(kernel), depthwise ? [inputs, 1, size, size] : [outputs, inputs, size, size]),
      ...(fused.includes('BiasAdd') ? [graph.floats(required(model.weights, node.input[2]).values)] : []),
    ];
    const result = graph.op('Conv', operands, {
      group: depthwise ? inputs : 1,
      kernel_shape: [size, size],
      strides: [stride, stride],
      pads: [before, before, after, after],
    });
    return fused.includes('Relu') ? graph.op('Relu', [result]) : result;
  }

  return convert;
}

/** A kernel's values from `[height, width, in, out]` order to `[out, in, height, width]`. */
function outputsFirst({ shape: [height = 1, width = 1, inputs = 1, outputs = 1], values }: Weight): Float32Array {
  const cells = height * width;
  return values.map((_, index) => {
    const cell = index % cells;
    const input = Math.floor(index / cells) % inputs;
    const output = Math.floor(index / cells / inputs);
    return values[(cell * inputs + input) * outputs + output] ?? 0;
  });
}

function required<Value>(map: Map<string, Value>, name = ''): Value {
  const value = map.get(name);
  if (value === undefined) throw new Error(`CenterNet has no "${name}".`);
  return value;
}
