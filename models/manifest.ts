// What a model folder may say about itself. Whatever it leaves out is read from its files or taken from its family.
import * as z from 'zod';

export const MANIFEST_FILE = 'reelseek-model.json';
export const MANIFEST_VERSION = 1;

export const dimensionSchema = z.int().min(2).max(2048);
export const sideSchema = z.int().min(8).max(1024);
export const textLengthSchema = z.int().min(3).max(1024);

const perChannel = (channel: z.ZodNumber): z.ZodType<[number, number, number]> =>
  z.union([z.tuple([channel, channel, channel]), channel.transform((x): [number, number, number] => [x, x, x])]);
export const meanSchema = perChannel(z.number().min(-255).max(255));
export const deviationSchema = perChannel(z.number().min(1e-4).max(255));

const label = z.string().min(1).max(300);
const fileInFolder = label.refine(
  (path) => !/^[\\/]|[:\0]/.test(path) && !path.split(/[\\/]/).includes('..'),
  'must be a path inside the model folder',
);

const cosine = z.number().min(-1).max(1);
const scoreScaleSchema = z
  .strictObject({
    /** A typical unrelated frame. */
    background: cosine,
    /** Below this a frame is not a match. */
    floor: cosine,
    /** From here a frame is clearly right. */
    strong: cosine,
  })
  .refine(({ background, floor, strong }) => background < floor && floor < strong, {
    message: 'must rise from background to floor to strong',
  });

export const manifestSchema = z
  .strictObject({
    version: z.literal(MANIFEST_VERSION),
    name: label,
    family: z.enum(['clip', 'siglip']),
    dimension: dimensionSchema,
    /** Names the vector space in place of the vision file's bytes, for a model that is rebuilt. */
    space: label,
    limits: label,
    image: z
      .strictObject({
        file: fileInFolder,
        output: label,
        width: sideSchema,
        height: sideSchema,
        fit: z.enum(['crop', 'squash', 'pad']),
        filter: z.enum(['bicubic', 'bilinear']),
        mean: meanSchema,
        std: deviationSchema,
      })
      .partial(),
    text: z
      .strictObject({
        file: fileInFolder,
        output: label,
        tokenizer: fileInFolder,
        /** `words` is a table of whole words, like the starter's. */
        style: z.enum(['clip', 'siglip', 'words']),
        length: textLengthSchema,
      })
      .partial(),
    scores: z.strictObject({ text: scoreScaleSchema, picture: scoreScaleSchema }).partial(),
  })
  .partial();

export const wordTableSchema = z.object({
  /** Lower-case words and phrases, each with the ids that it feeds to the text graph. */
  phrases: z.record(z.string(), z.array(z.int().min(0)).min(1)),
  /** Words that say nothing about a picture, and are dropped without comment. */
  fillers: z.array(z.string()),
  /** Words that rule out the next known phrase. */
  negations: z.array(z.string()),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type ScoreScale = z.infer<typeof scoreScaleSchema>;
export type WordTable = z.infer<typeof wordTableSchema>;
