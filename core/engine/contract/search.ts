import { z } from 'zod';
import type { Place } from './facts.ts';
import { type Filters, filtersSchema } from './filters.ts';
import { idSchema, LIMITS, secondsSchema } from './limits.ts';

export type { Filters };

const textSchema = z.string().max(LIMITS.queryCharacters, `A query holds at most ${LIMITS.queryCharacters} characters`);

const frameSchema = z.strictObject({ videoId: idSchema, time: secondsSchema });
export type Frame = z.infer<typeof frameSchema>;

export const MOST_MARKS = 50;
const marksSchema = z.array(frameSchema).max(MOST_MARKS).default([]);

export const querySchema = z.strictObject({
  /**
   * `beach -people` leaves out; `a dog then a car` finds a sequence; "double quotes" keep words as they are;
   * `said:`, `written:`, `person:` and a known person's name ask the other tracks.
   */
  text: textSchema.default(''),
  not: z.array(textSchema).max(10).default([]),
  /** A frame of the library, or a picture from `addPicture`, to resemble. It may stand alone or with words. */
  like: z.union([frameSchema, z.strictObject({ pictureId: z.string().max(64) })]).optional(),
  /** Results that were right and wrong, by their best frames. The search leans towards the one and away from the other. */
  right: marksSchema,
  wrong: marksSchema,
});
export type Query = z.input<typeof querySchema>;

export const searchSchema = querySchema.extend({
  filters: filtersSchema.default({}),
  mode: z.enum(['auto', 'graph', 'exact']).default('auto'),
  /** The best `limit` moments are found first, and then put in this order. */
  sort: z.enum(['match', 'newest', 'oldest']).default('match'),
  /** To load more, ask again with a larger limit. */
  limit: z.int().min(1).max(LIMITS.moments).default(20),
  /** Gives each moment its `stack`. */
  stacks: z.boolean().default(false),
  /** In `auto`, the graph's answer is sent ahead as a `search-draft` event that carries this ticket. */
  ticket: z.string().max(64).optional(),
});
export type SearchRequest = z.input<typeof searchSchema>;

export interface Evidence {
  track: 'pictures' | 'speech' | 'text' | 'people';
  /** The words that the picture matches, those that were said or written, or the person's name. */
  text: string;
}

export interface Moment {
  videoId: number;
  path: string;
  /** The best frame. */
  time: number;
  start: number;
  end: number;
  /** Cosine similarity of the best frame. Its scale depends on the model. With no picture in the query, it is `strength`. */
  score: number;
  /** What results are ranked by, on a scale that holds for every model: 0 barely matches, 1 is clearly right. */
  strength: number;
  evidence: Evidence[];
  /** Moments of one video that look nearly the same share this number. */
  stack?: number;
  /** The video's own measurements. */
  duration: number;
  width: number;
  height: number;
  shotAt: number;
  /** The day where it was shot: `2019-12-31`. */
  shotOn: string;
  place: Place | null;
  offline: boolean;
  drive: string | null;
}

export const GUESSES_NOTICE = 'Nothing matches clearly. These are the nearest guesses.';

export interface SearchResult {
  moments: Moment[];
  /** False when the moments are only the nearest guesses, or there are none. */
  clear: boolean;
  /** For plain words: where they are said or written. */
  also: Moment[];
  /** There are more than the limit, in `moments` or in `also`. */
  more: boolean;
  /** Why there are no moments. `notice` says it in a sentence. */
  empty: 'no-query' | 'no-footage' | 'filtered-out' | 'unknown-words' | 'no-match' | null;
  /** A sentence for the user: why nothing was found, that these are guesses, or what was passed over. */
  notice: string | null;
  milliseconds: number;
}

/** The first search by words with a model waits while the model learns what counts as a match. From 0 to 1. */
export interface SearchPreparing {
  type: 'search-preparing';
  progress: number;
}

/** How well each part of one video matches. */
export interface MatchCurve {
  /** Equal slices of the video, each with its best strength: below 0 (down to -1) is no match. */
  strengths: number[];
  /** Every matching moment of the video, in order of time. */
  moments: Moment[];
  /** For plain words: where they are said or written in the video. */
  also: Moment[];
}

export const storedSearchSchema = z.strictObject({
  text: textSchema.trim().min(1),
  filters: filtersSchema.default({}),
});

export interface StoredSearch {
  id: number;
  text: string;
  filters: Filters;
  saved: boolean;
}
