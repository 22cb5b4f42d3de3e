// Keeps lines in the catalogue, and in the index that finds them.
import type { Database } from '../../library/database.ts';
import type { FoundSpeech, Line } from './lines.ts';
import { soundOf } from './finding/sounds.ts';
import { termsOf } from './finding/terms.ts';

export interface StoredLine extends Line {
  id: number;
  videoId: number;
  source: string;
}

type Row = Omit<StoredLine, 'times'> & { times: string | null };

/** A line is indexed with this many of the terms that follow it, so that a phrase is found across a break. */
export const LOOK_AHEAD = 7;
/** Words that are further apart than this many seconds are not one phrase. */
const LONGEST_GAP = 6;
const INSERT_SOURCE = 'insert into speech_sources values (?, ?, ?, ?, ?, ?)';
const INSERT_LINE = 'insert into speech_lines values (null, ?, ?, ?, ?, ?, ?, ?)';

/** `rest` follows `from speech_lines`. */
export function selectLines(database: Database, rest: string, ...values: (string | number)[]): StoredLine[] {
  const columns = 'id, video_id as videoId, source, start_time as start, end_time as end, text, word_times as times';
  return database
    .all<Row>(`select ${columns} from speech_lines ${rest}`, ...values)
    .map((row) => ({ ...row, times: row.times ? (JSON.parse(row.times) as Line['times']) : undefined }));
}

function neighbours(
  database: Database,
  { videoId, source, start, id }: StoredLine,
  side: '<' | '>',
  limit: number,
): StoredLine[] {
  const order = side === '<' ? 'desc' : 'asc';
  const rest = `where video_id = ? and source = ? and (start_time, id) ${side} (?, ?) order by start_time ${order}, id ${order} limit ?`;
  return selectLines(database, rest, videoId, source, start, id, limit);
}

/** The lines that carry on from one without a long pause, until they hold so many terms. */
export function linesAfter(database: Database, line: StoredLine, terms: number): StoredLine[] {
  const [next] = terms > 0 ? neighbours(database, line, '>', 1) : [];
  if (!next || next.start - line.end > LONGEST_GAP) return [];
  return [next, ...linesAfter(database, next, terms - Math.max(1, termsOf(next.text).length))];
}

function index(database: Database, line: StoredLine): void {
  const following = linesAfter(database, line, LOOK_AHEAD).flatMap(({ text }) => termsOf(text));
  const sounds = [...termsOf(line.text), ...following.slice(0, LOOK_AHEAD)].map(soundOf);
  database.run(
    'insert or replace into speech_index (rowid, sounds) values (cast(? as integer), ?)',
    line.id,
    sounds.join(' '),
  );
}

export function storeSpeech(
  database: Database,
  span: { id: number; videoId: number },
  { sources, notes }: FoundSpeech,
): void {
  for (const note of notes) database.run('insert or ignore into speech_notes values (?, ?)', span.id, note);
  for (const { name, kind, language, rank, lines } of sources) {
    if (lines.length === 0) continue;
    database.run(INSERT_SOURCE, span.id, span.videoId, name, kind, language, rank);
    const stored = lines.map((line) => {
      const times = line.times ? JSON.stringify(line.times) : null;
      const id = database.insert(INSERT_LINE, span.id, span.videoId, name, line.start, line.end, line.text, times);
      return { ...line, id, videoId: span.videoId, source: name };
    });
    // Spans arrive in any order, and the end of the one before may now have something to look ahead to.
    for (const line of [...neighbours(database, stored[0]!, '<', LOOK_AHEAD), ...stored]) index(database, line);
  }
}
