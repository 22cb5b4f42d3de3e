import { addNote, deleteNote, editNote } from '../../tracks/notes/notes.ts';
import type { Note } from '../contract/notes.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'lookups' | 'announce'>;

export const noteHandlers = handlers(({ library: { database }, lookups, announce }: Needs) => {
  function changed(note: Note): Note {
    announce.edit();
    return note;
  }

  return {
    listNotes: ({ videoId }) => lookups.run('listNotes', videoId),
    addNote: ({ videoId, ...content }) => changed(addNote(database, videoId, content)),
    editNote: ({ id, ...change }) => changed(editNote(database, id, change)),
    deleteNote: ({ id }) => changed(deleteNote(database, id)),
  };
});
