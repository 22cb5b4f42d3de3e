import * as z from 'zod';
import { stageSchema, trackStatusSchema } from './tracks.ts';
import { videoStateSchema } from './videos.ts';

export const modelSummarySchema = z.strictObject({
  id: z.string(),
  name: z.string(),
  limits: z.string().nullable().describe('What this model cannot do, in a sentence that should stay in view.'),
});
export type ModelSummary = z.infer<typeof modelSummarySchema>;

export const indexingStatusSchema = z.strictObject({
  state: z.enum(['idle', 'scanning', 'indexing', 'paused']),
  pausedBecause: z
    .string()
    .nullable()
    .describe('Set when Reelseek paused by itself, for example on a full disk. `resume` tries again.'),
  stage: stageSchema.nullable().describe('What is being done, or comes next.'),
  gentleBecause: z
    .enum(['battery', 'heat'])
    .nullable()
    .describe('Why fewer cores are at work than the settings allow.'),
  quantising: z
    .number()
    .optional()
    .describe('From 0 to 1 while the eight-bit model is being made, which indexing waits for.'),
  filesSeen: z.number().describe('Files met so far by the scan that is under way.'),
  progress: z.number().describe('Of the work since indexing was last idle, from 0 to 1.'),
  speed: z.number().describe('Seconds of footage that this stage gets through in a second.'),
  framesPerSecond: z.number(),
  secondsLeft: z.number().nullable().describe('Until all stages are done, and until this one is.'),
  stageSecondsLeft: z.number().nullable(),
  active: z.array(z.strictObject({ videoId: z.number(), path: z.string(), progress: z.number() })),
});
export type IndexingStatus = z.infer<typeof indexingStatusSchema>;

export const statusSchema = z.strictObject({
  library: z.strictObject({
    path: z.string(),
    videos: z.number(),
    states: z.record(videoStateSchema, z.number()),
    frames: z.number(),
    seconds: z.number(),
  }),
  model: modelSummarySchema.describe('The model that answers searches.'),
  modelChange: z
    .strictObject({ to: modelSummarySchema, done: z.number(), total: z.number(), waitingForOffline: z.number() })
    .nullable()
    .describe(
      'Footage is being embedded again. The switch waits for offline videos unless `finishModelChange` is called.',
    ),
  tracks: z.array(trackStatusSchema),
  indexing: indexingStatusSchema,
  download: z.strictObject({ id: z.string(), receivedBytes: z.number(), totalBytes: z.number() }).nullable(),
  revision: z.number().describe('Grows whenever videos, folders or search results may have changed.'),
});
export type Status = z.infer<typeof statusSchema>;
