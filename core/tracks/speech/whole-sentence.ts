// Widens a few spoken words to the sentence that they are part of, which is what makes sense as a clip.
import { overlaps, type Stretch } from '../../base/stretches.ts';
import type { Database } from '../../library/database.ts';
import { endsSentence } from './listening/sentences.ts';
import { selectLines, type StoredLine } from './store.ts';
import { sourcesOf } from './transcript.ts';

/** Seconds to either side. Text that runs on for longer has no full stops, and its own lines must do. */
const REACH = 20;
/** A silence of more seconds than this ends a sentence too. */
const LONGEST_PAUSE = 1.5;
/** The stops of other scripts, and what closes a subtitle's song, sound or quotation. */
const OTHER_ENDINGS = /(?:[。！？؟।♪)\]]|[.!?。][”’»」])$/u;

function runsOn(line: StoredLine | undefined, next: StoredLine | undefined): boolean {
  if (!line || !next || next.start - line.end > LONGEST_PAUSE) return false;
  return !endsSentence(line.text) && !OTHER_ENDINGS.test(line.text);
}

/** The lines around the words, in the set of subtitles that has them. */
function linesAround(database: Database, videoId: number, words: Stretch, text: string): StoredLine[] {
  const rest = 'where video_id = ? and source = ? and start_time between ? and ? order by start_time, id';
  for (const { name } of sourcesOf(database, videoId)) {
    const lines = selectLines(database, rest, videoId, name, words.start - 2 * REACH, words.end + 2 * REACH);
    if (lines.some((line) => overlaps(line, words) && text.includes(line.text))) return lines;
  }
  return [];
}

/** `text` is the evidence of the match: the lines in which the words were found. */
export function wholeSentence(database: Database, videoId: number, words: Stretch, text: string): Stretch {
  const lines = linesAround(database, videoId, words, text);
  const first = lines.findIndex((line) => overlaps(line, words));
  const last = lines.findLastIndex((line) => overlaps(line, words));
  if (first < 0) return words;
  let from = first;
  while (runsOn(lines[from - 1], lines[from])) from--;
  let to = last;
  while (runsOn(lines[to], lines[to + 1])) to++;
  const { start } = lines[words.start - lines[from]!.start > REACH ? first : from]!;
  const { end } = lines[lines[to]!.end - words.end > REACH ? last : to]!;
  return { start: Math.min(start, words.start), end: Math.max(end, words.end) };
}
