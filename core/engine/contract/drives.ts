import * as z from 'zod';
import { idSchema, LIMITS } from './limits.ts';

export const driveSchema = z
  .strictObject({
    id: z.number().nullable().describe('Null for the computer’s own disk.'),
    name: z.string(),
    connected: z.boolean(),
    mountPoint: z.string().nullable().describe('Where it is mounted, or was last.'),
    lastSeen: z.number().nullable().describe('Milliseconds since 1970, if that is known.'),
    videos: z.number(),
    bytes: z.number(),
    seconds: z.number(),
    offline: z.number().describe('Those of its videos that were not on it at the last scan: all, if it is unplugged.'),
    atStake: z
      .strictObject({ videos: z.number(), collectedMoments: z.number() })
      .describe('What `forgetOffline` would take out: the videos that are nowhere else, and their collected moments.'),
  })
  .describe('A drive, card or share that holds footage of the library, or the computer’s own disk.');
export type Drive = z.infer<typeof driveSchema>;

export const forgetOfflineSchema = z
  .strictObject({
    driveId: idSchema.nullable().optional().describe('All that is offline on this drive. Null is the computer’s own.'),
    videoIds: z.array(idSchema).min(1).max(LIMITS.moments).optional().describe('Or these, wherever they are offline.'),
  })
  .refine(({ driveId, videoIds }) => (driveId === undefined) !== (videoIds === undefined), 'Give a drive or videos');
