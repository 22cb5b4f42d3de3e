// What is in half of all pictures never stands out from things in general. It is told from its opposite instead.

export interface CommonSubject {
  /** What people type for it, without articles. */
  words: RegExp;
  means: string[];
  against: string[];
  /** How much `against` counts beside `means`. */
  contrast: number;
  /** The standard score from which a frame shows it. */
  floor: number;
}

const OUTDOORS = ['a photo taken outdoors', 'outside in the open air', 'a landscape', 'a street'];
const INDOORS = ['a photo taken indoors', 'inside a building', 'a room', 'a hall'];
const DAY = ['a photo taken in the daytime', 'daylight'];
const NIGHT = ['a photo taken at night', 'night-time'];

export const COMMON_SUBJECTS: readonly CommonSubject[] = [
  {
    words: /^(persons?|people|humans?|(some|any)(one|body))$/,
    means: ['a person', 'a man', 'a woman'],
    against: ['an animal', 'a pet', 'a building', 'a vehicle', 'a tree'],
    contrast: 1,
    floor: 0,
  },
  { words: /^(m[ae]n|guys?)$/, means: ['a man'], against: ['a woman'], contrast: 0.5, floor: 1.1 },
  { words: /^(wom[ae]n|lady|ladies)$/, means: ['a woman'], against: ['a man'], contrast: 0.7, floor: 1 },
  {
    words: /^animals?$/,
    means: ['an animal', 'a pet'],
    against: ['a person', 'a building', 'a vehicle'],
    contrast: 1,
    floor: 1.8,
  },
  { words: /^(outdoors?|outside)$/, means: OUTDOORS, against: INDOORS, contrast: 1, floor: 0 },
  { words: /^(indoors?|inside)$/, means: INDOORS, against: OUTDOORS, contrast: 1, floor: 0 },
  { words: /^(day|daytime|daylight)$/, means: DAY, against: NIGHT, contrast: 1, floor: 0 },
  { words: /^(night|night-?time)$/, means: NIGHT, against: DAY, contrast: 1, floor: 1 },
];

const LEADING_FILLERS = /^((an?|the|some|any|at|by|in|(photo|picture|video|shot)s? of) )+/;

/** Its index in `COMMON_SUBJECTS`, or −1 if the text says anything more or else. */
export function commonSubjectOf(text: string): number {
  const bare = text.toLowerCase().trim().replaceAll(/\s+/g, ' ').replace(LEADING_FILLERS, '');
  return COMMON_SUBJECTS.findIndex(({ words }) => words.test(bare));
}

export const SUBJECT_PROMPTS = [...new Set(COMMON_SUBJECTS.flatMap(({ means, against }) => [...means, ...against]))];
