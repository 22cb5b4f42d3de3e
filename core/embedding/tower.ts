// Finds one of a model's two graphs in its folder, and the output that holds its vectors.
import { basename, join } from 'node:path';
import { ReelseekError } from '../base/errors.ts';
import { readGraphInterface } from './graph-interface.ts';
import { invalidModel } from './invalid-model.ts';
import { sizeOf } from './listing.ts';

export interface Tower {
  path: string;
  output: string;
  /** Null wherever the graph leaves a length open. */
  dimension: number | null;
  inputAxes: (number | null)[];
  /** It is a quantised file, taken because the folder has no better one. */
  isQuantisedFallback: boolean;
}

const CONVENTIONS = {
  vision: { input: 'pixel_values', outputs: ['image_embeds', 'pooler_output'] },
  text: { input: 'input_ids', outputs: ['text_embeds', 'pooler_output'] },
};

export async function findTower(
  folder: string,
  kind: 'vision' | 'text',
  stated: { file?: string; output?: string } = {},
): Promise<Tower> {
  // Libraries know a model by its vision file, so a new name may only go at the end.
  const usualFiles = [`${kind}_model`, 'model']
    .flatMap((stem) => [`${stem}.onnx`, `${stem}_quantized.onnx`])
    .flatMap((name) => [`onnx/${name}`, name]);
  const path = await findFile(folder, stated.file ? [stated.file] : usualFiles);
  const { inputs, outputs } = readGraphInterface(path);
  const input = inputs.find(({ name }) => name === CONVENTIONS[kind].input);
  if (!input && !stated.file && basename(path).startsWith('model')) {
    throw invalidModel(path, `it takes no ${CONVENTIONS[kind].input}, and there is no ${kind}_model.onnx beside it`);
  }
  const wanted = stated.output ? [stated.output] : CONVENTIONS[kind].outputs;
  const [named] = wanted.flatMap((name) => outputs.filter((output) => output.name === name));
  const output = named ?? (outputs.length === 1 && !stated.output ? outputs[0] : undefined);
  if (!output) {
    const found = outputs.map(({ name }) => name).join(', ');
    throw invalidModel(path, `it has no output named ${wanted.join(' or ')}, only ${found}`);
  }
  if (output.axes.length > 2) throw invalidModel(path, `its output ${output.name} is not one vector for each input`);
  return {
    path,
    output: output.name,
    dimension: output.axes[1] ?? null,
    inputAxes: (input ?? inputs[0])?.axes ?? [],
    isQuantisedFallback: !stated.file && path.endsWith('_quantized.onnx'),
  };
}

/** The first of `candidates` that the folder holds. */
export async function findFile(folder: string, candidates: string[]): Promise<string> {
  for (const candidate of candidates) {
    const path = join(folder, ...candidate.split(/[\\/]/));
    if ((await sizeOf(path)) !== null) return path;
  }
  throw new ReelseekError(
    'model-invalid',
    `Could not use "${folder}" as a model: it has no ${candidates[0]}. Copy that file in, or choose another folder.`,
  );
}
