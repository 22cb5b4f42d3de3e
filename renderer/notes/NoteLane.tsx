// A video's notes, in a row under the player's timeline.
import './notes.css';
import { Pencil, StickyNote } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatTime } from '../../core/engine/contract/format.ts';
import type { Note } from '../../core/engine/contract/notes.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';

export function useNotes(videoId: number): Note[] {
  const { data } = useLibraryQuery(['listNotes', videoId], () => api.listNotes({ videoId }));
  // The last video's notes stand in while this one's are fetched.
  return data?.filter((note) => note.videoId === videoId) ?? [];
}

interface Props {
  notes: readonly Note[];
  onChoose: (note: Note) => void;
  onEdit: (note: Note) => void;
}

export function NoteLane({ notes, onChoose, onEdit }: Props): ReactElement | null {
  if (notes.length === 0) return null;
  return (
    <ul className="note-lane" aria-label="Notes">
      {notes.map((note) => (
        <li key={note.id} className="chip">
          <button className="row" title={note.text} onClick={() => onChoose(note)}>
            <StickyNote size={13} aria-hidden />
            {note.start !== null && <span className="muted numbers">{formatTime(note.start)}</span>}
            <span className="clip">{note.text}</span>
          </button>
          <button aria-label={`Change the note: ${note.text}`} onClick={() => onEdit(note)}>
            <Pencil size={13} aria-hidden />
          </button>
        </li>
      ))}
    </ul>
  );
}
