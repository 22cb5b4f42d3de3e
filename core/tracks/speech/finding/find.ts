// Finds where a phrase is said: the exact words, and what may be the same words misheard.
import { addTo } from '../../../base/maps.ts';
import { mapInSlices } from '../../../base/slices.ts';
import { withoutOverlaps } from '../../../base/stretches.ts';
import type { Database } from '../../../library/database.ts';
import { countRows, inWindow, type Proposal, proposedRows } from '../../proposed-rows.ts';
import type { Candidates, Hit, TrackQuery } from '../../track.ts';
import { timedWords } from '../lines.ts';
import { linesAfter, selectLines, type StoredLine } from '../store.ts';
import { cluesFor, exactClue } from './clues.ts';
import { breaksOff, exactMatches, type Match, nearMatcher } from './match.ts';
import { termsOf } from './terms.ts';

const INDEXED_LINES: Proposal = {
  table: 'speech_lines',
  sql: `select id, video_id from speech_index cross join speech_lines on id = speech_index.rowid
    where speech_index match $clue and ${inWindow('speech_index.rowid')}`,
};

/** The matches that begin on a line. They may run on for `reach` terms into the lines after it. */
function hitsOn(database: Database, line: StoredLine, reach: number, match: (terms: string[]) => Match[]): Hit[] {
  const lines = [line, ...linesAfter(database, line, reach)];
  const termsOfLines = lines.map(({ text }) => termsOf(text));
  const matches = match(termsOfLines.flat()).filter(({ from }) => from < termsOfLines[0]!.length);
  if (matches.length === 0) return [];
  const lineOfTerm = termsOfLines.flatMap((terms, at) => terms.map(() => at));
  // Of a subtitle, only its own times are known to hold its words.
  const words = line.times && lines.flatMap(timedWords).flatMap((word) => termsOf(word.text).map(() => word));
  return matches.map(({ from, to, score }) => {
    const shown = lines.slice(0, lineOfTerm[to - 1]! + 1);
    const { start } = words?.[from] ?? line;
    const { end } = words?.[to - 1] ?? shown.at(-1)!;
    return { videoId: line.videoId, start, end, time: start, score, text: shown.map(({ text }) => text).join(' ') };
  });
}

export async function findSaid(
  database: Database,
  { words, videoIds, leastScore = 0 }: TrackQuery,
): Promise<Candidates> {
  const phrase = termsOf(words);
  const nearMatches = nearMatcher(phrase);
  const proposals: { ceiling: number; lineIds: Map<number, number[]> }[] = [];
  const ceilings = new Map<number, number>();
  for (const { query, ceiling } of cluesFor(phrase).filter((clue) => clue.ceiling >= leastScore)) {
    const lineIds = await proposedRows(database, INDEXED_LINES, query, videoIds);
    proposals.push({ ceiling, lineIds });
    for (const videoId of lineIds.keys()) if (!ceilings.has(videoId)) ceilings.set(videoId, ceiling);
  }

  const hitsOfLine = (line: StoredLine, proposedAt: readonly number[]): Hit[] => {
    const reach = breaksOff(phrase, termsOf(line.text)) ? phrase.length - 1 : 0;
    const exact = proposedAt.includes(1) ? hitsOn(database, line, reach, (terms) => exactMatches(phrase, terms)) : [];
    const ceiling = proposedAt.find((score) => score < 1);
    // A hit in a subtitle takes the whole line's time, which leaves none for a near match.
    if (ceiling === undefined || (exact.length > 0 && !line.times)) return exact;
    const near = hitsOn(database, line, phrase.length, nearMatches);
    return [...exact, ...near.map((hit) => ({ ...hit, score: Math.min(hit.score, ceiling) }))];
  };
  const hitsIn = async (videoId: number): Promise<Hit[]> => {
    const proposed = new Map<number, number[]>();
    for (const { ceiling, lineIds } of proposals)
      for (const id of lineIds.get(videoId) ?? []) addTo(proposed, id, ceiling);
    const hits = await mapInSlices(proposed, ([id, proposedAt]) =>
      selectLines(database, 'where id = ? and video_id = ?', id, videoId).flatMap((line) =>
        hitsOfLine(line, proposedAt),
      ),
    );
    // Hits overlap when a video has two sets of subtitles, and when exact words are also found as a near match.
    return withoutOverlaps(hits.flat().sort((a, b) => b.score - a.score || a.start - b.start));
  };
  return { ceilings, hitsIn };
}

export async function countSaid(database: Database, words: string): Promise<number> {
  const phrase = termsOf(words);
  return phrase.length > 0 ? countRows(database, INDEXED_LINES, exactClue(phrase)) : 0;
}
