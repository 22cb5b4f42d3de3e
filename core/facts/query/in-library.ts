// Reads a query against what one library holds.
import { readFileSync } from 'node:fs';
import { waysToName, wordsOf } from '../../base/words.ts';
import { EVERYDAY_NAMES_FILE } from '../places/towns.ts';
import { type Fact, understand, type Vocabulary } from './understand.ts';
import { hasVideos } from '../browse.ts';
import type { Database } from '../../library/database.ts';
import { isMostlySouthern, placesInUse } from '../../library/metadata/facts.ts';
import { type NamedFile, namedFiles, videosNamed } from '../../library/metadata/file-names.ts';
import { formatDays, formatEveryYear } from '../../engine/contract/days.ts';
import type { Chip, Understanding } from '../../engine/contract/facts.ts';
import type { Filters } from '../../engine/contract/filters.ts';

/** Folders that devices and systems make, and words that are only ever part of a sentence. */
const MEANINGLESS =
  /^(videos?|my videos|movies|clips?|footage|photos|pictures|media|camera|camera roll|dcim|private|avchd|bdmv|stream|desktop|documents|downloads|new|new folder|old|misc|other|people|then|and|the|an|in|on|at|of|to|.)$/;

const knownFolders = new WeakMap<readonly NamedFile[], Map<string, string>>();
let everydayNames: Set<string> | undefined;

/** By their words, with and without the date that often leads or ends them. One that holds everything narrows nothing. */
function foldersByWords(files: readonly NamedFile[]): Map<string, string> {
  const counts = new Map<string, number>();
  for (const { folders } of files) for (const name of folders) counts.set(name, (counts.get(name) ?? 0) + 1);
  const top = files[0]?.folders[0];
  const names = [...counts.keys()].filter((name) => name !== top || counts.get(name)! < files.length);
  const forms = names.flatMap((name) => [name, name.replaceAll(/^[\d\s_.-]*[\s_-]|[\s_(-][\d\s_.()-]*$/g, '')]);
  const entries = forms.map((name) => [wordsOf(name).join(' '), name.normalize()] as const);
  return new Map(entries.filter(([words]) => /\p{L}/u.test(words) && !MEANINGLESS.test(words)));
}

function vocabularyOf(database: Database, today: string, people: readonly string[]): Vocabulary {
  const places = new Map(placesInUse(database).flatMap(({ keys }) => Object.entries(keys)));
  const files = namedFiles(database);
  const folders = knownFolders.get(files) ?? foldersByWords(files);
  knownFolders.set(files, folders);
  const names = new Set(people.flatMap(waysToName).map((name) => wordsOf(name).join(' ')));
  return {
    today,
    southern: isMostlySouthern(database),
    hasPeriod: (period) => hasVideos(database, period),
    placeCalled: (key) => places.get(key),
    isEverydayWord: (key) =>
      (everydayNames ??= new Set(JSON.parse(readFileSync(EVERYDAY_NAMES_FILE, 'utf8')) as string[])).has(key),
    folderCalled: (words) => folders.get(words),
    hasFileCalled: (words) => files.some((file) => file.words.includes(` ${words} `)),
    isPerson: (words) => names.has(words),
  };
}

function chipOf(fact: Fact): Chip {
  const { kind, start, end } = fact;
  if (fact.kind !== 'date') return { kind, label: fact.kind === 'name' ? fact.name : fact.label, start, end };
  const { label, everyYear } = fact.period;
  return { kind, label: label ?? (everyYear ? formatEveryYear(everyYear) : formatDays(fact.period)), start, end };
}

function filtersOf(facts: readonly Fact[]): Filters {
  const filters: Filters = {};
  for (const fact of facts) {
    if (fact.kind === 'place') filters.place = filters.place ? `${filters.place}, ${fact.place}` : fact.place;
    else if (fact.kind === 'name') filters.name = filters.name ? `${filters.name} ${fact.name}` : fact.name;
    else for (const field of ['fromDay', 'toDay', 'everyYear'] as const) filters[field] ??= fact.period[field];
  }
  return Object.fromEntries(Object.entries(filters).filter(([, value]) => value !== undefined));
}

/** The names of `people` are left in the text, for the search to find them by. */
export function understandQuery(
  database: Database,
  text: string,
  today: string,
  people: readonly string[] = [],
): Understanding {
  if (!text.trim()) return { text: '', filters: {}, chips: [], named: 0 };
  const { facts, rest } = understand(text, vocabularyOf(database, today, people));
  const named = /^[^"“”:]{3,200}$/.test(rest) ? videosNamed(database, rest).length : 0;
  return { text: rest, filters: filtersOf(facts), chips: facts.map(chipOf), named };
}
