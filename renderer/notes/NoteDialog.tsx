// Writes a note, or changes or deletes one.
import { type ReactElement, useState } from 'react';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { Note } from '../../core/engine/contract/notes.ts';
import { api } from '../app/bridge.ts';
import { ask, attempt } from '../app/store.ts';
import { undoable } from '../app/undo.ts';
import { Button, Segments, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';

interface Moment {
  videoId: number;
  start: number;
  end: number;
}
type Extent = 'moment' | 'video';

interface Props {
  /** The one to change, if it is not new. */
  note?: Note;
  /** What it is on, unless that is their whole videos. Each gets a note of its own. */
  moments: readonly Moment[];
  /** With `video`, the moments are whole videos, and there is nothing to choose. */
  listed?: Extent;
  close: () => void;
}

function NoteDialog({ note, moments, listed = 'moment', close }: Props): ReactElement {
  const [text, setText] = useState(note?.text ?? '');
  const [extent, setExtent] = useState<Extent>(note?.start === null ? 'video' : listed);
  const start = note?.start ?? moments[0]!.start;
  const end = note?.end ?? moments[0]!.end;
  const videoIds = [...new Set(moments.map(({ videoId }) => videoId))];
  const isOne = moments.length === 1;

  function finish(done: string, work: () => Promise<unknown>): void {
    attempt(undoable({ of: 'notes', ids: videoIds }, () => work().then(() => done)));
    close();
  }
  function edit(id: number): void {
    const times = extent === 'moment' ? { start, end } : { start: null, end: null };
    finish('Changed the note.', () => api.editNote({ id, text, ...times }));
  }
  function add(): void {
    const subjects =
      extent === 'moment'
        ? moments.map(({ videoId, start, end }) => ({ videoId, start, end }))
        : videoIds.map((videoId) => ({ videoId }));
    finish(isOne ? 'Added a note.' : `Added a note to ${counted(subjects.length, extent)}.`, async () => {
      for (const subject of subjects) await api.addNote({ ...subject, text });
    });
  }

  const extents = isOne
    ? { moment: `${formatTime(start)} – ${formatTime(end)}`, video: 'The whole video' }
    : { moment: 'Each moment', video: 'Each whole video' };
  const adding = isOne ? 'Add a note' : `Add a note to ${counted(moments.length, listed)}`;
  return (
    <Dialog title={note ? 'Change the note' : adding} onClose={close}>
      <form className="stack" action={note ? () => edit(note.id) : add}>
        <TextField
          label="Note"
          hideLabel
          placeholder="First steps, best take…"
          value={text}
          onChange={setText}
          maxLength={LIMITS.queryCharacters}
          // oxlint-disable-next-line jsx-a11y/no-autofocus -- typing is what the dialog is for
          autoFocus
        />
        {listed === 'moment' && (
          <Segments label="The note is on" value={extent} options={extents} onChange={setExtent} />
        )}
        <div className="dialog-actions">
          {note && (
            <Button onPress={() => finish('Deleted the note.', () => api.deleteNote({ id: note.id }))}>Delete</Button>
          )}
          <Button onPress={close}>Cancel</Button>
          <Button look="primary" type="submit" isDisabled={!text.trim()}>
            Save
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

export function writeNote(moment: Moment, note?: Note): void {
  void ask<void>((close) => <NoteDialog note={note} moments={[moment]} close={close} />);
}

export function writeNotes(moments: readonly Moment[], listed: Extent): void {
  void ask<void>((close) => <NoteDialog moments={moments} listed={listed} close={close} />);
}
