import * as z from 'zod';
import { EXPORT_FORMATS, MOST_HANDLE_SECONDS, SHARE_MEGABYTES } from './export-formats.ts';
import { idSchema, LIMITS, nameSchema, overwriteSchema, pathSchema, secondsSchema, ticketSchema } from './limits.ts';

/** A stretch of one video. `time` is the frame that stands for it. */
export const selectionSchema = z
  .strictObject({
    videoId: idSchema,
    start: secondsSchema,
    end: secondsSchema,
    time: secondsSchema,
    score: z.number().optional(),
  })
  .refine(({ start, end }) => end >= start, 'The out point comes before the in point');
export type Selection = z.infer<typeof selectionSchema>;

export const selectionsSchema = z.array(selectionSchema).min(1).max(LIMITS.moments);

export const stretchSchema = z
  .strictObject({ start: secondsSchema, end: secondsSchema })
  .refine(({ start, end }) => end >= start, 'The out point comes before the in point');
export type Stretch = z.infer<typeof stretchSchema>;

export const trimSchema = z.strictObject({
  videoId: idSchema,
  found: stretchSchema.describe('The moment as a search gives it, or the whole video.'),
  trimmed: stretchSchema.nullable().describe('The points that the user gave it. Null takes them away.'),
});
export type Trim = z.infer<typeof trimSchema>;

export const collectionItemSchema = selectionSchema.extend({
  id: z.number(),
  path: z.string(),
  offline: z.boolean(),
  whyOffline: z.string().nullable().describe('What to connect or put back, in a sentence.'),
});
export type CollectionItem = z.infer<typeof collectionItemSchema>;

export const collectionSchema = z.strictObject({
  id: z.number(),
  name: z.string(),
  items: z.array(collectionItemSchema),
});
export type Collection = z.infer<typeof collectionSchema>;

export const UNTITLED = 'Reelseek';

export const exportSchema = z.strictObject({
  format: z
    .enum(EXPORT_FORMATS)
    .describe(
      '`still` takes the first selection’s `time`. `share`, `reel` and `gif` join all selections into one; `share` is a small MP4 for any phone. An editor’s name gives the timeline that it needs; `xml` is Premiere’s, `fcpxml` Final Cut’s and `mlt` Shotcut’s.',
    ),
  cut: z
    .enum(['lossless', 'exact'])
    .default('exact')
    .describe('For `clips`. A lossless cut begins at the keyframe before the in point.'),
  name: nameSchema.default(UNTITLED).describe('The title of a timeline.'),
  marker: z
    .string()
    .trim()
    .max(LIMITS.queryCharacters)
    .optional()
    .describe('What a timeline’s markers say, beside any words that are spoken. By default, its name.'),
  handles: secondsSchema
    .max(MOST_HANDLE_SECONDS)
    .default(0)
    .describe('Seconds to add before and after each selection, as far as its video reaches.'),
  keepPlace: z.boolean().default(false).describe('Whether new files say where they were shot. `share` never does.'),
  maxMegabytes: z
    .number()
    .min(SHARE_MEGABYTES.least)
    .max(SHARE_MEGABYTES.most)
    .default(SHARE_MEGABYTES.usual)
    .describe('For `share`: the size, in millions of bytes, that the file never exceeds. What cannot fit is refused.'),
  selections: selectionsSchema,
  destination: pathSchema.describe('A folder for `clips`, else a file.'),
  overwrite: overwriteSchema,
  ticket: ticketSchema
    .optional()
    .describe('Names this export in `export-progress` events, in `cancelExport` and in `mediaPaths.exported`.'),
});
export type ExportRequest = z.input<typeof exportSchema>;

export const exportPreviewRequestSchema = exportSchema.pick({
  format: true,
  cut: true,
  handles: true,
  maxMegabytes: true,
  selections: true,
});

export const exportPreviewSchema = z.strictObject({
  seconds: z.number().describe('Of all the selections, with their handles.'),
  bytes: z.number().nullable().describe('A ceiling for `share`, a rough guess for other pictures, and null for text.'),
  picture: z.strictObject({ width: z.number(), height: z.number() }).nullable().describe('Where there is one size.'),
  clipNames: z.array(z.string()).describe('For `clips`. A lossless one may still get another extension.'),
  offline: z
    .array(z.strictObject({ whyOffline: z.string(), moments: z.number() }))
    .describe('What to connect or put back, and how many selections wait for that.'),
  refusal: z.string().nullable().describe('Why the export would fail, in a sentence.'),
});
export type ExportPreview = z.infer<typeof exportPreviewSchema>;

export const failedClipSchema = z.strictObject({
  number: z.number().describe('Of its selection, from 1.'),
  path: z.string().describe('Of its source.'),
  code: z.string(),
  message: z.string(),
});
export type FailedClip = z.infer<typeof failedClipSchema>;

export const exportResultSchema = z.strictObject({
  files: z.array(z.string()),
  notes: z.array(z.string()).describe('Sentences for the user. Each of `failed` has one.'),
  failed: z.array(failedClipSchema).describe('The clips that could not be made.'),
});
export type ExportResult = z.infer<typeof exportResultSchema>;
