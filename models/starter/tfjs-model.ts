// Reads a TensorFlow.js graph model: its nodes and its weights.
import { readFile } from 'node:fs/promises';
import { Float16Array } from '@petamoriken/float16';
import { z } from 'zod';

const listOf = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> => z.array(item).default([]);
const base64Text = z.string().transform((text) => Buffer.from(text, 'base64').toString());

const nodeSchema = z.object({
  name: z.string(),
  op: z.string(),
  input: listOf(z.string()),
  attr: z
    .object({
      strides: z.object({ list: z.object({ i: listOf(z.coerce.number()) }) }).optional(),
      fused_ops: z.object({ list: z.object({ s: listOf(base64Text) }) }).optional(),
    })
    .default({}),
});

const weightSchema = z.object({
  name: z.string(),
  shape: z.array(z.number()),
  quantization: z.object({ dtype: z.literal('float16') }).optional(),
});

const modelSchema = z.object({
  modelTopology: z.object({ node: z.array(nodeSchema) }),
  weightsManifest: z.tuple([z.object({ weights: z.array(weightSchema) })]),
});

export type TfjsNode = z.infer<typeof nodeSchema>;

export interface Weight {
  shape: number[];
  values: Float32Array;
}

export interface TfjsModel {
  nodes: Map<string, TfjsNode>;
  /** The float16 weights. The rest are int32 axes and sizes, which the conversion has no use for. */
  weights: Map<string, Weight>;
}

/** `stem` is the path that the .json and .bin files share. */
export async function readTfjsModel(stem: string): Promise<TfjsModel> {
  const model = modelSchema.parse(JSON.parse(await readFile(`${stem}.json`, 'utf8')));
  const { buffer } = new Uint8Array(await readFile(`${stem}.bin`));
  const weights = new Map<string, Weight>();
  let offset = 0;
  for (const { name, shape, quantization } of model.weightsManifest[0].weights) {
    const length = shape.reduce((product, axis) => product * axis, 1);
    if (quantization) weights.set(name, { shape, values: Float32Array.from(new Float16Array(buffer, offset, length)) });
    offset += length * (quantization ? 2 : 4);
  }
  return { nodes: new Map(model.modelTopology.node.map((node) => [node.name, node])), weights };
}
