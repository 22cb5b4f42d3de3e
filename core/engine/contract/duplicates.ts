// One recording in several files.
import * as z from 'zod';
import { idSchema, LIMITS } from './limits.ts';

export const foldSchema = z
  .boolean()
  .default(false)
  .describe('Shows a recording once, by the best of its copies that passes the filters and is online.');

export const foldedCountSchema = z
  .number()
  .optional()
  .describe('Where other videos are the same recording: how many more files hold it. See `listDuplicates`.');

export const duplicateQuerySchema = z.strictObject({
  videoId: idSchema.optional().describe('Only the group that this video is in.'),
  containing: z.string().max(LIMITS.queryCharacters).optional().describe('Only groups with this text in a path.'),
  offset: z.int().nonnegative().default(0),
  limit: z.int().positive().optional().describe('Every group, if left out.'),
});
export type DuplicateQuery = z.output<typeof duplicateQuerySchema>;

export const duplicateFileSchema = z.strictObject({
  videoId: z.number().describe('Identical files share one.'),
  path: z.string(),
  bytes: z.number(),
  width: z.number().nullable(),
  height: z.number().nullable(),
  duration: z.number().nullable(),
  offline: z.boolean().describe('As of the last scan.'),
});
export type DuplicateFile = z.infer<typeof duplicateFileSchema>;

export const duplicateGroupSchema = z.strictObject({ files: z.array(duplicateFileSchema).describe('The best first.') });
export type DuplicateGroup = z.infer<typeof duplicateGroupSchema>;

export const duplicateListSchema = z.strictObject({
  groups: z.array(duplicateGroupSchema).describe('The newest first.'),
  total: z.number().describe('It ignores the offset and the limit.'),
  waiting: z.number().describe('Indexed videos that have yet to be compared with others.'),
  waitingForOffline: z.number().describe('Of those, the ones that look like another while either is offline.'),
});
export type DuplicateList = z.infer<typeof duplicateListSchema>;
