import { z } from 'zod';

/** What can be read from footage after its pictures. */
export const trackSchema = z.enum(['speech', 'text', 'people']);
export type TrackName = z.infer<typeof trackSchema>;

/** Indexing, in order of worth. The first look gives every video a few frames, and `pictures` fills in between them. */
export const STAGES = ['first-look', 'pictures', ...trackSchema.options] as const;
export const stageSchema = z.enum(STAGES);
export type Stage = z.infer<typeof stageSchema>;

export const trackChoiceSchema = z.strictObject({
  with: z
    .array(trackSchema)
    .default([])
    .describe('Tracks to switch on and off. The library remembers them. Switching `people` off deletes every face.'),
  without: z.array(trackSchema).default([]),
});

export const trackStatusSchema = z.strictObject({
  name: trackSchema,
  on: z.boolean(),
  done: z.number().describe('Videos that it has read to their end, and those that it could not.'),
  failed: z.number(),
});
export type TrackStatus = z.infer<typeof trackStatusSchema>;
