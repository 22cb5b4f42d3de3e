import * as z from 'zod';

export const passedOverSchema = z
  .strictObject({
    path: z.string(),
    reason: z.string(),
  })
  .describe('A file or a folder that is not indexed, though it may hold video.');
export type PassedOver = z.infer<typeof passedOverSchema>;

export const passedOverGroupSchema = z.strictObject({
  kind: z.enum(['no-data', 'derived', 'folder', 'not-video']),
  count: z.number(),
  first: z.array(passedOverSchema).describe('The first hundred, in order of path.'),
});
export type PassedOverGroup = z.infer<typeof passedOverGroupSchema>;
