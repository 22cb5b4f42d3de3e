// A descriptor for each track. The query's syntax, the command line's options, the schemas and the app's labels follow
// from it. docs/architecture.md has the steps for adding one.
import * as z from 'zod';

interface TrackDescriptor {
  /** `said` makes `said:WORDS` a term of a query and `--said` an option of `search`, and labels what they find. */
  keyword: Lowercase<string>;
  option: { value: string; help: string };
  /** Given if a query's plain words search it too. It completes "Also …", above what they find. */
  also?: string;
  /** Given if it is read from the footage in the background. Any other track is always on. */
  indexing?: {
    onByDefault: boolean;
    name: string;
    /** What is shown while it is read. */
    activity: { full: string; brief: string };
    /** Its switch in Settings. `warning` must be confirmed to switch it off. */
    setting: { label: string; explanation: string; warning?: string };
  };
}

/** They are read in this order. */
const DESCRIPTORS = {
  speech: {
    keyword: 'said',
    option: { value: 'words', help: 'where these words are spoken' },
    also: 'said',
    indexing: {
      onByDefault: true,
      name: 'Speech',
      activity: { full: 'Listening for speech', brief: 'Speech' },
      setting: {
        label: 'What is said',
        explanation:
          'From subtitles in any language, and else by listening for English. An hour of talk takes about 5 minutes of one core.',
      },
    },
  },
  text: {
    keyword: 'written',
    option: { value: 'words', help: 'where these words are on screen' },
    also: 'written',
    indexing: {
      onByDefault: false,
      name: 'On-screen text',
      activity: { full: 'Reading on-screen text', brief: 'Text' },
      setting: {
        label: 'What is written',
        explanation:
          'Signs, slides and titles. An hour takes from 6 minutes of one core, for slides, to 35 where the picture keeps changing.',
      },
    },
  },
  people: {
    keyword: 'person',
    option: { value: 'name', help: 'where this person is seen' },
    indexing: {
      onByDefault: false,
      name: 'People',
      activity: { full: 'Finding people', brief: 'People' },
      setting: {
        label: 'Who is there',
        explanation:
          'Keeps a small picture and a description of each face, on this computer alone. An hour takes about 15 minutes of one core.',
        warning:
          'Every face is deleted, with the names and corrections that you have made. Your footage is not touched.',
      },
    },
  },
  notes: {
    keyword: 'note',
    option: { value: 'words', help: 'where a note of yours has these words' },
    also: 'noted',
  },
} as const satisfies Record<string, TrackDescriptor>;

type Descriptors = typeof DESCRIPTORS;
export type TrackName = keyof Descriptors;
export type Keyword = Descriptors[TrackName]['keyword'];
export type IndexedTrackName = {
  [Name in TrackName]: Descriptors[Name] extends { indexing: object } ? Name : never;
}[TrackName];

export const TRACK_NAMES = Object.keys(DESCRIPTORS) as TrackName[];

export function descriptorOf(track: TrackName): TrackDescriptor & { keyword: Keyword } {
  return DESCRIPTORS[track];
}

export function isIndexed(name: string): name is IndexedTrackName {
  return TRACK_NAMES.some((track) => track === name && descriptorOf(track).indexing);
}

export function indexingOf(track: IndexedTrackName): NonNullable<TrackDescriptor['indexing']> {
  return DESCRIPTORS[track].indexing;
}

export const INDEXED_TRACKS = TRACK_NAMES.filter(isIndexed);
export const PLAIN_WORD_TRACKS = TRACK_NAMES.filter((track) => descriptorOf(track).also);
export const KEYWORDS = TRACK_NAMES.map((track) => descriptorOf(track).keyword);
/** Such as "said or written". */
export const ALSO_LABEL = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(
  TRACK_NAMES.flatMap((track) => descriptorOf(track).also ?? []),
);

export const indexedTrackSchema = z.enum(INDEXED_TRACKS);

/** Indexing, in order of worth. The first look gives every video a few frames, and `pictures` fills in between them. */
export const STAGES = ['first-look', 'pictures', ...INDEXED_TRACKS] as const;
export const stageSchema = z.enum(STAGES);
export type Stage = z.infer<typeof stageSchema>;

export const trackChoiceSchema = z.strictObject({
  with: z
    .array(indexedTrackSchema)
    .default([])
    .describe('Tracks to switch on and off. The library remembers them. Switching `people` off deletes every face.'),
  without: z.array(indexedTrackSchema).default([]),
});

export const trackStatusSchema = z.strictObject({
  name: indexedTrackSchema,
  on: z.boolean(),
  done: z.number().describe('Videos that it has read to their end, and those that it could not.'),
  failed: z.number(),
});
export type TrackStatus = z.infer<typeof trackStatusSchema>;
