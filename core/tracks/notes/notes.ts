// Adds, changes and lists notes.
import { basename } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { fold } from '../../base/fold.ts';
import type { Note } from '../../engine/contract/notes.ts';
import type { Database } from '../../library/database.ts';
import { notInLibrary, videoById } from '../../library/videos.ts';

type Times = Pick<Note, 'start' | 'end'>;
type Content = Pick<Note, 'text'> & Partial<Times>;

/** How long a note lasts that is given only a start. */
const POINT_SECONDS = 1;
const SELECT = `select notes.id, video_id as videoId, path, start_time as start, end_time as end, text
  from notes join videos on videos.id = video_id`;

function timesIn(database: Database, videoId: number, { start = null, end = null }: Partial<Times>): Times {
  const video = videoById(database, videoId);
  if (!video?.duration) throw notInLibrary();
  if (start === null && end === null) return { start, end };
  const from = start ?? 0;
  if (end !== null && end < from) throw new ReelseekError('invalid', 'The note’s end comes before its start.');
  if (from >= video.duration) {
    const length = `"${basename(video.path)}" is ${video.duration.toFixed(2)} seconds long`;
    throw new ReelseekError('past-the-end', `${length}, so a note cannot start at ${from}.`);
  }
  const to = end === null || end === from ? from + POINT_SECONDS : end;
  return { start: from, end: Math.min(to, video.duration) };
}

/** By path, and in a video by time, with those on the whole video first. */
export function listNotes(database: Database, videoId?: number): Note[] {
  const order = 'order by path, video_id, start_time, notes.id';
  return videoId ? database.all(`${SELECT} where video_id = ? ${order}`, videoId) : database.all(`${SELECT} ${order}`);
}

function noteById(database: Database, id: number): Note {
  const note = database.get<Note>(`${SELECT} where notes.id = ?`, id);
  if (!note) throw new ReelseekError('not-found', `There is no note number ${id}.`);
  return note;
}

export function addNote(database: Database, videoId: number, { text, ...times }: Content): Note {
  const { start, end } = timesIn(database, videoId, times);
  const sql = 'insert into notes (video_id, start_time, end_time, text, key) values (?, ?, ?, ?, ?)';
  return noteById(database, database.insert(sql, videoId, start, end, text, fold(text)));
}

/** What is left undefined stays as it is. */
export function editNote(database: Database, id: number, change: Partial<Content>): Note {
  const note = noteById(database, id);
  const { text = note.text, start: from = note.start, end: to = note.end } = change;
  const { start, end } = timesIn(database, note.videoId, { start: from, end: to });
  const sql = 'update notes set start_time = ?, end_time = ?, text = ?, key = ? where id = ?';
  database.run(sql, start, end, text, fold(text), id);
  return noteById(database, id);
}

export function deleteNote(database: Database, id: number): Note {
  const note = noteById(database, id);
  database.run('delete from notes where id = ?', id);
  return note;
}

/** Those that touch a stretch, each at its first time within it. */
export function notesDuring(
  database: Database,
  videoId: number,
  start: number,
  end: number,
): { time: number; text: string }[] {
  return listNotes(database, videoId)
    .filter((note) => note.start === null || (note.start < end && note.end! > start))
    .map((note) => ({ time: Math.max(start, note.start ?? 0), text: note.text }));
}
