// Finds notes by their words, whatever their case and accents.
import { fold } from '../../base/fold.ts';
import { UNSPACED, wordsOf } from '../../base/words.ts';
import type { Database } from '../../library/database.ts';
import { countRows, inWindow, type Proposal, proposedRows } from '../proposed-rows.ts';
import type { Candidates, Hit, Track, TrackQuery } from '../track.ts';

const SCORES = { phrase: 1, scattered: 0.9, beginnings: 0.8 };
/** "step" finds "first steps", but "a" does not find every word that begins with it. */
const SHORTEST_BEGINNING = 3;
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, 'u');

const NOTES_CONTAINING: Proposal = {
  table: 'notes',
  sql: `select id, video_id from notes where instr(key, $clue) and ${inWindow('id')}`,
};

/** What every matching note contains: the longest word, or all of a query that has none, such as a star. */
function clueOf(words: string): string {
  return wordsOf(words).toSorted((a, b) => b.length - a.length)[0] ?? fold(words);
}

function scoreOf(query: string, text: string): number {
  const wanted = wordsOf(query);
  const written = wordsOf(text);
  if (wanted.length === 0) return SCORES.phrase;
  const has = (word: string): boolean =>
    HAS_UNSPACED.test(word) ? written.some((other) => other.includes(word)) : written.includes(word);
  const hasBeginning = (word: string): boolean =>
    word.length >= SHORTEST_BEGINNING && written.some((other) => other.startsWith(word));
  if (!wanted.every(has)) return wanted.every((word) => has(word) || hasBeginning(word)) ? SCORES.beginnings : 0;
  return written.join(' ').includes(wanted.join(' ')) ? SCORES.phrase : SCORES.scattered;
}

async function find(database: Database, { words, videoIds }: TrackQuery): Promise<Candidates> {
  const noteIds = await proposedRows(database, NOTES_CONTAINING, clueOf(words));
  const wanted = [...noteIds.keys()].filter((videoId) => videoIds?.has(videoId) ?? true);
  const sql = `select coalesce(start_time, 0) as start, coalesce(end_time, duration) as end, text
    from notes join videos on videos.id = video_id where notes.id in (select value from json_each(?))`;
  return {
    ceilings: new Map(wanted.map((videoId) => [videoId, SCORES.phrase])),
    hitsIn: async (videoId) =>
      database
        .all<Pick<Hit, 'start' | 'end' | 'text'>>(sql, JSON.stringify(noteIds.get(videoId) ?? []))
        .map((note) => ({ ...note, videoId, time: note.start, score: scoreOf(words, note.text) }))
        .filter(({ score }) => score > 0),
  };
}

export const notesTrack: Track = {
  find,
  count: (database, words) => countRows(database, NOTES_CONTAINING, clueOf(words)),
  handOver(database, { from, to }) {
    database.run('update notes set video_id = ? where video_id = ?', to, from);
    return false;
  },
};
