// Finds words on screen: the trigram index gives likely lines, and each is then compared letter by letter.
import { highestByKey } from '../../base/maps.ts';
import { mapInSlices } from '../../base/slices.ts';
import { overlapFinder } from '../../base/stretches.ts';
import type { Database } from '../../library/database.ts';
import { countRows, inWindow, type Proposal, proposedRows } from '../proposed-rows.ts';
import { joinHits } from '../join-hits.ts';
import type { Candidates, Hit, TrackQuery } from '../track.ts';
import { matchScore, piecesOf, SCORES, type Spelling, spellingOf } from './match.ts';

/** The words are all on screen at once, but not in one line. */
const SCATTERED = 0.9;
/** The index knows nothing shorter. */
const TRIGRAM = 3;
const NOWHERE: Candidates = { ceilings: new Map(), hitsIn: () => Promise.resolve([]) };

const INDEXED_LINES: Proposal = {
  table: 'text_lines',
  sql: `select id, video_id from text_index cross join text_lines on id = text_index.rowid
    where text_index match $clue and ${inWindow('text_index.rowid')}`,
};
const SCANNED_LINES: Proposal = {
  table: 'text_lines',
  sql: `select id, video_id from text_lines where instr(key, $clue) and ${inWindow('id')}`,
};

const isIndexed = ({ key }: Spelling): boolean => Array.from(key).length >= TRIGRAM;
/** A key holds only letters and digits, so it is safe between quotes. */
const quoted = (key: string): string => `"${key}"`;

function exactClue(wanted: Spelling): [Proposal, string] {
  return isIndexed(wanted) ? [INDEXED_LINES, quoted(wanted.key)] : [SCANNED_LINES, wanted.key];
}

async function findInOneLine(database: Database, wanted: Spelling, query: TrackQuery): Promise<Candidates> {
  const exact = await proposedRows(database, ...exactClue(wanted), query.videoIds);
  // Even where misread lines score too little to count, they lengthen the exact hits beside them.
  const videoIds = (query.leastScore ?? 0) > SCORES.misread ? new Set(exact.keys()) : query.videoIds;
  const anyPiece = `(${piecesOf(wanted).map(quoted).join(' OR ')}) NOT ${quoted(wanted.key)}`;
  const misread = isIndexed(wanted) ? await proposedRows(database, INDEXED_LINES, anyPiece, videoIds) : undefined;
  const ceilings = new Map<number, number>();
  for (const videoId of misread?.keys() ?? []) ceilings.set(videoId, SCORES.misread);
  for (const videoId of exact.keys()) ceilings.set(videoId, SCORES.whole);

  const sql = 'select start_time as start, end_time as end, text, sure from text_lines where id = ? and video_id = ?';
  const hitsIn = async (videoId: number): Promise<Hit[]> => {
    const hits = await mapInSlices([...(exact.get(videoId) ?? []), ...(misread?.get(videoId) ?? [])], (id) =>
      database
        .all<Pick<Hit, 'start' | 'end' | 'text'> & { sure: number }>(sql, id, videoId)
        .map(({ sure, ...line }) => {
          const score = matchScore(wanted, spellingOf(line.text), sure === 1);
          return { ...line, videoId, time: line.start, score };
        }),
    );
    return hits.flat().filter(({ score }) => score > 0);
  };
  return { ceilings, hitsIn };
}

/** When both are on screen. */
function together(first: readonly Hit[], second: readonly Hit[]): Hit[] {
  const overlapping = overlapFinder(second);
  return first.flatMap((a) =>
    overlapping(a).map((b) => {
      const start = Math.max(a.start, b.start);
      const text = a.text.includes(b.text) ? a.text : `${a.text} ${b.text}`;
      return { ...a, start, end: Math.min(a.end, b.end), time: start, score: Math.min(a.score, b.score), text };
    }),
  );
}

/** Where all the words are on screen at once. A sign or a title often has a line for each. */
async function findAcrossLines(database: Database, words: Spelling[], query: TrackQuery): Promise<Candidates> {
  const found = new Map<Spelling, Candidates>();
  let { videoIds } = query;
  // A long word is likely to be rare, and leaves few videos in which to look for "the".
  for (const word of words.toSorted((a, b) => b.key.length - a.key.length)) {
    found.set(word, await findInOneLine(database, word, { ...query, videoIds, leastScore: 0 }));
    videoIds = new Set(found.get(word)!.ceilings.keys());
  }
  const hitsIn = async (videoId: number): Promise<Hit[]> => {
    const hitsOfWords: Hit[][] = [];
    for (const word of words) hitsOfWords.push(joinHits(await found.get(word)!.hitsIn(videoId)));
    return hitsOfWords.reduce(together).map((hit) => ({ ...hit, score: SCATTERED * hit.score }));
  };
  return { ceilings: new Map(Array.from(videoIds!, (videoId) => [videoId, SCATTERED])), hitsIn };
}

export async function findText(database: Database, query: TrackQuery): Promise<Candidates> {
  const phrase = spellingOf(query.words);
  if (!phrase.key) return NOWHERE;
  const needsOneLine = (query.leastScore ?? 0) > SCATTERED;
  const inOneLine = await findInOneLine(database, phrase, needsOneLine ? query : { ...query, leastScore: 0 });
  // A lone letter is never stored as a line.
  const words = query.words
    .split(/\s+/)
    .map(spellingOf)
    .filter(({ key }) => key.length > 1);
  const videoIds = needsOneLine ? new Set(inOneLine.ceilings.keys()) : query.videoIds;
  const scattered = words.length > 1 ? await findAcrossLines(database, words, { ...query, videoIds }) : NOWHERE;
  return {
    ceilings: highestByKey(inOneLine.ceilings, scattered.ceilings),
    hitsIn: async (videoId) => joinHits([...(await inOneLine.hitsIn(videoId)), ...(await scattered.hitsIn(videoId))]),
  };
}

export function countText(database: Database, words: string): Promise<number> {
  return countRows(database, ...exactClue(spellingOf(words)));
}
