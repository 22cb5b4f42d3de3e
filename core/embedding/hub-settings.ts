// What a Hugging Face export says about itself in config.json and preprocessor_config.json.
import { join } from 'node:path';
import * as z from 'zod';
import {
  deviationSchema,
  dimensionSchema,
  type Manifest,
  meanSchema,
  sideSchema,
  textLengthSchema,
} from '../../models/manifest.ts';
import { readJsonFile } from './json-file.ts';

const PILLOW_BILINEAR = 2;

const configSchema = z.object({
  model_type: z.string().nullish(),
  projection_dim: dimensionSchema.nullish(),
  vision_config: z.object({ image_size: sideSchema.nullish(), hidden_size: z.int().nullish() }).nullish(),
  text_config: z.object({ max_position_embeddings: textLengthSchema.optional().catch(undefined) }).nullish(),
});

const sizeSchema = z.union([
  z.object({ width: sideSchema, height: sideSchema }),
  z.object({ shortest_edge: sideSchema }).transform(({ shortest_edge: side }) => ({ width: side, height: side })),
  sideSchema.transform((side) => ({ width: side, height: side })),
]);

const preprocessorSchema = z.object({
  image_processor_type: z.string().nullish(),
  size: sizeSchema.nullish(),
  crop_size: sizeSchema.nullish(),
  do_center_crop: z.boolean().nullish(),
  do_normalize: z.boolean().nullish(),
  image_mean: meanSchema.nullish(),
  image_std: deviationSchema.nullish(),
  resample: z.int().nullish(),
});

/** The same facts in a manifest's terms. Both files are optional. */
export async function readHubSettings(folder: string): Promise<Manifest> {
  const config = (await readJsonFile(join(folder, 'config.json'), configSchema)) ?? {};
  const preprocessor = (await readJsonFile(join(folder, 'preprocessor_config.json'), preprocessorSchema)) ?? {};
  const kind = `${config.model_type} ${preprocessor.image_processor_type}`.toLowerCase();
  const family = (['siglip', 'clip'] as const).find((name) => kind.includes(name));
  const side = config.vision_config?.image_size ?? undefined;
  return {
    family,
    dimension: (family === 'siglip' ? config.vision_config?.hidden_size : config.projection_dim) ?? undefined,
    image: imageSettings(preprocessor, side),
    text: { length: config.text_config?.max_position_embeddings },
  };
}

function imageSettings(preprocessor: z.infer<typeof preprocessorSchema>, side?: number): Manifest['image'] {
  const { do_center_crop: crops, do_normalize: normalises, resample } = preprocessor;
  const size = (crops === false ? null : preprocessor.crop_size) ?? preprocessor.size;
  return {
    width: size?.width ?? side,
    height: size?.height ?? side,
    ...(typeof crops === 'boolean' && { fit: crops ? 'crop' : 'squash' }),
    ...(typeof resample === 'number' && { filter: resample === PILLOW_BILINEAR ? 'bilinear' : 'bicubic' }),
    mean: normalises === false ? [0, 0, 0] : (preprocessor.image_mean ?? undefined),
    std: normalises === false ? [1, 1, 1] : (preprocessor.image_std ?? undefined),
  };
}
