// Runs a float32 tower a few layers at a time. Only those layers' weights are in memory, and the values between them can
// be looked at.
import type { Picture } from '../../base/picture.ts';
import { encoderOn } from '../encoders.ts';
import { describeValue } from '../graph-interface.ts';
import type { Model } from '../model-folder.ts';
import { type ElementType, newValue, type Node } from '../onnx/schema.ts';
import { inputsOf, type LightModel, subgraph, variablesOf } from '../onnx/subgraph.ts';
import { runOnce, type Session, type TensorValue, unitVectors } from '../session.ts';
import { linearLayersOf } from './layers.ts';

/** About one transformer block. */
const LAYERS_PER_STAGE = 6;

/** Told a value that linear layers read, for a batch of so many pictures. */
type OnLayerInput = (name: string, value: TensorValue, batch: number) => void;

function stagesOf(nodes: readonly Node[], layers: readonly Node[]): Node[][] {
  const starts = layers
    .filter((_, index) => index > 0 && index % LAYERS_PER_STAGE === 0)
    .map((layer) => nodes.indexOf(layer));
  return [0, ...starts].map((start, index) => nodes.slice(start, starts[index]));
}

/** Returns the graph's one output. */
async function runInStages(
  { model, folder }: LightModel,
  pixels: TensorValue,
  onLayerInput?: OnLayerInput,
): Promise<TensorValue> {
  const { graph } = model;
  const variables = variablesOf(graph);
  const layers = linearLayersOf(graph);
  const watched = new Set(onLayerInput ? layers.map(({ input }) => input[0]!) : []);
  const output = graph.output[0]!.name;
  const stages = stagesOf(graph.node, layers);
  let live = Object.entries({ [graph.input[0]!.name]: pixels });
  for (const [index, stage] of stages.entries()) {
    const neededLater = new Set([
      output,
      ...stages
        .slice(index + 1)
        .flat()
        .flatMap(inputsOf),
    ]);
    const wanted = stage
      .flatMap((node) => node.output)
      .filter((name) => variables.has(name) && (neededLater.has(name) || watched.has(name)));
    if (wanted.length === 0) continue;
    const given = live.map(([name, { type, dims }]) => newValue(name, type as ElementType, dims));
    const found = Object.entries(
      await runOnce({ model: subgraph(model, wanted, given), folder }, Object.fromEntries(live)),
    );
    for (const [name, value] of found) if (watched.has(name)) onLayerInput?.(name, value, pixels.dims[0]!);
    live = [...live, ...found].filter(([name]) => neededLater.has(name));
  }
  return live.find(([name]) => name === output)![1];
}

/** Gives what an encoder of the same tower would. The tower takes pictures and nothing else. */
export function embedInStages(
  tower: LightModel,
  model: Model,
  pictures: Picture[],
  onLayerInput?: OnLayerInput,
): Promise<Float32Array> {
  const input = describeValue(tower.model.graph.input[0]!);
  const session: Session = {
    inputs: [input],
    async run(feeds, rows) {
      const { data, axes } = feeds[input.name]!;
      const output = await runInStages(
        tower,
        { type: 'float32', data: data as Float32Array, dims: axes },
        onLayerInput,
      );
      return unitVectors(model.image, output.data, rows, model.dimension);
    },
    close: async () => {},
  };
  return encoderOn(session, model, 'cpu').embed(pictures);
}
