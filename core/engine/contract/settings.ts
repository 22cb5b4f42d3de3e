import * as z from 'zod';
import { pathSchema } from './limits.ts';

/** Frames looked at in each second of footage. */
export const SAMPLING_RATES = { standard: 1, fine: 2, dense: 5, 'every-frame': Infinity } as const;

export const settingsSchema = z.strictObject({
  sampling: z
    .enum(['standard', 'fine', 'dense', 'every-frame'])
    .describe('Applies to footage that has not been started yet: nothing is embedded twice.'),
  cpuShare: z.number().min(0.1).max(1).describe('The share of the processor’s cores that indexing may use.'),
  gentle: z.boolean().describe('Take a quarter of the cores at most while the computer is on battery or hot.'),
  useGpu: z.boolean().describe('Try hardware decoding and the GPU. Whatever fails returns to the processor.'),
  ffmpeg: pathSchema
    .nullable()
    .describe('The path of an FFmpeg to use before any other. `REELSEEK_FFMPEG` overrides it.'),
  library: pathSchema.describe('Changing it opens the library in that folder, or starts one there. Nothing is moved.'),
  limitsSeenOf: z.string().optional().describe('The id of the model whose limits need no longer be shown.'),
  welcomed: z.boolean().describe('The first-run screen has been seen.'),
});
export type Settings = z.infer<typeof settingsSchema>;
