import { z } from 'zod';
import { EXPORT_FORMATS, MOST_HANDLE_SECONDS } from './export-formats.ts';
import { idSchema, LIMITS, nameSchema, pathSchema, secondsSchema } from './limits.ts';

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

export interface CollectionItem extends Selection {
  id: number;
  path: string;
  offline: boolean;
}

export interface Collection {
  id: number;
  name: string;
  items: CollectionItem[];
}

export const UNTITLED = 'Reelseek';

export const exportSchema = z.strictObject({
  /**
   * `still` takes the first selection's `time`. `reel` and `gif` join all selections into one. An editor's name gives the
   * timeline that it needs; `xml` is Premiere's, `fcpxml` Final Cut's and `mlt` Shotcut's.
   */
  format: z.enum(EXPORT_FORMATS),
  /** For `clips`. A lossless cut begins at the keyframe before the in point. */
  cut: z.enum(['lossless', 'exact']).default('exact'),
  /** The title of a timeline. */
  name: nameSchema.default(UNTITLED),
  /** What a timeline's markers say, beside any words that are spoken. By default, its name. */
  marker: z.string().trim().max(LIMITS.queryCharacters).optional(),
  /** Seconds to add before and after each selection, as far as its video reaches. */
  handles: secondsSchema.max(MOST_HANDLE_SECONDS).default(0),
  /** Whether new files say where they were shot. */
  keepPlace: z.boolean().default(false),
  selections: selectionsSchema,
  /** A folder for `clips`, else a file. */
  destination: pathSchema,
  /** Without it, an existing file fails the export with the code `exists`. Footage is never overwritten. */
  overwrite: z.boolean().default(false),
  /** Names this export in `export-progress` events and in `cancelExport`. */
  ticket: z.string().max(64).optional(),
});
export type ExportRequest = z.input<typeof exportSchema>;

export interface ExportResult {
  files: string[];
  /** Sentences for the user. Each of `failed` has one. */
  notes: string[];
  /** The clips that could not be made, each with its selection's number, from 1, and its source's path. */
  failed: { number: number; path: string; code: string; message: string }[];
}
