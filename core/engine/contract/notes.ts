import * as z from 'zod';
import { idSchema, LIMITS, secondsSchema } from './limits.ts';

export const noteSchema = z
  .strictObject({
    id: z.number(),
    videoId: z.number(),
    path: z.string(),
    start: z.number().nullable().describe('Null, as is the end, for a note on the whole video.'),
    end: z.number().nullable(),
    text: z.string(),
  })
  .describe('A person’s own words on a moment or a whole video.');
export type Note = z.infer<typeof noteSchema>;

const textSchema = z.string().trim().min(1, 'A note needs some words').max(LIMITS.queryCharacters);
const times = {
  start: secondsSchema.nullish().describe('With neither time, it is on the whole video.'),
  end: secondsSchema.nullish().describe('By default, a second after the start.'),
};

export const newNoteSchema = z.strictObject({ videoId: idSchema, text: textSchema, ...times });
export const noteChangeSchema = z.strictObject({ id: idSchema, text: textSchema.optional(), ...times });
