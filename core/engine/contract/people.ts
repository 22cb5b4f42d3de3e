import * as z from 'zod';

/** The most people, or faces, in one answer, and the most people in one request. */
export const PEOPLE_PAGE = 1000;
export const MOST_FACES_SPLIT = 100_000;

export const peoplePageSchema = z.strictObject({
  offset: z.int().nonnegative().default(0),
  limit: z.int().min(1).max(PEOPLE_PAGE).default(100),
  portraits: z.boolean().default(false).describe('Whether to include a small picture of each.'),
});

export const personSchema = z.strictObject({
  id: z.number(),
  name: z.string().nullable(),
  hidden: z.boolean().describe('A hidden person is not found by a search.'),
  faces: z.number().describe('How many times they appear.'),
  videos: z.array(z.string()).describe('The paths of the videos that they are in.'),
  portrait: z.string().optional().describe('A JPEG as a `data:` address.'),
});
export type Person = z.infer<typeof personSchema>;

export const faceSchema = z
  .strictObject({
    id: z.number(),
    videoId: z.number(),
    path: z.string(),
    start: z.number(),
    end: z.number(),
    time: z.number().describe('Where it is clearest.'),
    portrait: z.string().optional(),
  })
  .describe('One appearance of a person: their face, followed through a shot.');
export type Face = z.infer<typeof faceSchema>;
