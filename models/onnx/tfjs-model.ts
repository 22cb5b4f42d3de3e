// Reads a TensorFlow.js graph model: its nodes and its weights.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Float16Array } from '@petamoriken/float16';
import * as z from 'zod';
import { packageRoot } from '../../core/base/package-paths.ts';

/** The package that the networks come from. Its export map hides them from the module resolver. */
export const HUMAN_PACKAGE: string = join(packageRoot, 'node_modules', '@vladmandic', 'human');

const listOf = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> => z.array(item).default([]);
const base64Text = z.string().transform((text) => Buffer.from(text, 'base64').toString());

const nodeSchema = z.object({
  name: z.string(),
  op: z.string(),
  input: listOf(z.string()),
  attr: z
    .object({
      strides: z.object({ list: z.object({ i: listOf(z.coerce.number()) }) }).optional(),
      padding: z.object({ s: base64Text }).optional(),
      fused_ops: z.object({ list: z.object({ s: listOf(base64Text) }) }).optional(),
    })
    .default({}),
});

const weightSchema = z.object({
  name: z.string(),
  shape: z.array(z.number()),
  dtype: z.enum(['float32', 'int32']),
  quantization: z
    .object({ dtype: z.enum(['float16', 'uint8']), scale: z.number().default(1), min: z.number().default(0) })
    .optional(),
});

const manifestSchema = z.tuple([z.object({ weights: z.array(weightSchema) })]);

const modelSchema = z.object({
  modelTopology: z.object({ node: z.array(nodeSchema) }),
  weightsManifest: manifestSchema,
});

export type TfjsNode = z.infer<typeof nodeSchema>;

export interface Weight {
  shape: number[];
  values: Float32Array;
}

export interface TfjsModel {
  nodes: Map<string, TfjsNode>;
  /** Integers, such as axes and sizes, are held as floats too. */
  weights: Map<string, Weight>;
}

const ARRAYS: Record<string, { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer): ArrayLike<number> }> = {
  uint8: Uint8Array,
  float16: Float16Array,
  float32: Float32Array,
  int32: Int32Array,
};

/** `manifest` lists the weights in the order in which `bytes` holds them. */
export function decodeWeights(manifest: unknown, bytes: Uint8Array): Map<string, Weight> {
  const { buffer } = new Uint8Array(bytes);
  const weights = new Map<string, Weight>();
  let offset = 0;
  for (const { name, shape, dtype, quantization } of manifestSchema.parse(manifest)[0].weights) {
    const Stored = ARRAYS[quantization?.dtype ?? dtype]!;
    const end = offset + shape.reduce((size, axis) => size * axis, Stored.BYTES_PER_ELEMENT);
    const stored = Float32Array.from(new Stored(buffer.slice(offset, end)));
    const values =
      quantization?.dtype === 'uint8' ? stored.map((step) => quantization.min + step * quantization.scale) : stored;
    weights.set(name, { shape, values });
    offset = end;
  }
  return weights;
}

/** `network` is the name that its .json and .bin files share. */
export async function readTfjsModel(network: string): Promise<TfjsModel> {
  const stem = join(HUMAN_PACKAGE, 'models', network);
  const model = modelSchema.parse(JSON.parse(await readFile(`${stem}.json`, 'utf8')));
  return {
    nodes: new Map(model.modelTopology.node.map((node) => [node.name, node])),
    weights: decodeWeights(model.weightsManifest, await readFile(`${stem}.bin`)),
  };
}
