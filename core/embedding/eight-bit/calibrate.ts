// Measures what goes into each linear layer, and quantises the layers to suit.
import type { Picture } from '../../base/picture.ts';
import type { Model } from '../model-folder.ts';
import type { Node } from '../onnx/schema.ts';
import { floatAttribute, integerAttribute, type LightModel, subgraph } from '../onnx/subgraph.ts';
import { runOnce } from '../session.ts';
import { linearLayersOf } from './layers.ts';
import type { QuantisedGroup } from './rewrite.ts';
import { embedInStages } from './stages.ts';
import {
  addChannelEnergies,
  divideRows,
  type Matrix,
  quantise,
  rotateRows,
  rotationSize,
  smoothingGains,
  transposed,
} from './weights.ts';

/** The linear layers that read one value. */
export interface LayerGroup {
  input: string;
  layers: Node[];
  channelEnergies: Float64Array;
}

export interface Calibration {
  groups: LayerGroup[];
  /** What the graph made of the pictures. */
  vectors: Float32Array;
}

/**
 * Leaves out the layers that see one token of each picture, as those of a pooling head do. They take next to no time, and
 * their errors would go straight into the vector.
 */
export async function calibrate(tower: LightModel, model: Model, pictures: Picture[]): Promise<Calibration> {
  const layers = linearLayersOf(tower.model.graph);
  const groups = new Map<string, LayerGroup>();
  const vectors = await embedInStages(tower, model, pictures, (input, { data, dims }, batch) => {
    const channels = dims.at(-1)!;
    if (!(data instanceof Float32Array) || data.length <= channels * batch) return;
    const group = groups.get(input) ?? {
      input,
      layers: layers.filter((layer) => layer.input[0] === input),
      channelEnergies: new Float64Array(channels),
    };
    groups.set(input, group);
    addChannelEnergies(group.channelEnergies, data);
  });
  return { groups: [...groups.values()], vectors };
}

/** ONNX Runtime works the weights out, so they may lie behind any operators. Null if they are not one matrix. */
async function weightsOf({ model, folder }: LightModel, layer: Node): Promise<Matrix | null> {
  const name = layer.input[1]!;
  const { data, dims } = (await runOnce({ model: subgraph(model, [name]), folder }, {}))[name]!;
  if (!(data instanceof Float32Array) || dims.length !== 2) return null;
  const alpha = floatAttribute(layer, 'alpha', 1);
  const matrix = { values: alpha === 1 ? data : data.map((value) => alpha * value), rows: dims[0]!, columns: dims[1]! };
  return integerAttribute(layer, 'transB', 0) === 1 ? transposed(matrix) : matrix;
}

export async function quantiseGroup(tower: LightModel, group: LayerGroup, rotated: boolean): Promise<QuantisedGroup> {
  const { input, channelEnergies } = group;
  const matrices = new Map<Node, Matrix>();
  for (const layer of group.layers) {
    const matrix = await weightsOf(tower, layer);
    if (matrix) matrices.set(layer, matrix);
  }
  const gains = smoothingGains(channelEnergies, [...matrices.values()]);
  const rotation = rotated ? rotationSize(gains.length) : 1;
  const layers = [...matrices].map(([node, matrix]) => {
    divideRows(matrix, gains);
    rotateRows(matrix, rotation);
    return { node, ...quantise(matrix) };
  });
  return { input, gains, rotation, layers };
}
