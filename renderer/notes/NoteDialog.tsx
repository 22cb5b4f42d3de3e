// Writes a note, or changes or deletes one.
import { type ReactElement, useState } from 'react';
import { formatTime } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { Note } from '../../core/engine/contract/notes.ts';
import { api } from '../app/bridge.ts';
import { change } from '../app/queries.ts';
import { ask } from '../app/store.ts';
import { Button, Segments, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';

interface Props {
  /** The one to change, if it is not new. */
  note?: Note;
  /** What it is on, unless that is the whole video. */
  moment: { videoId: number; start: number; end: number };
  close: () => void;
}

function NoteDialog({ note, moment, close }: Props): ReactElement {
  const [text, setText] = useState(note?.text ?? '');
  const [extent, setExtent] = useState<'moment' | 'video'>(note?.start === null ? 'video' : 'moment');
  const start = note?.start ?? moment.start;
  const end = note?.end ?? moment.end;

  function finish(work: Promise<unknown>): void {
    change('listNotes', work);
    close();
  }
  function save(): void {
    const content = extent === 'moment' ? { text, start, end } : { text, start: null, end: null };
    finish(note ? api.editNote({ id: note.id, ...content }) : api.addNote({ videoId: moment.videoId, ...content }));
  }

  return (
    <Dialog title={note ? 'Change the note' : 'Add a note'} onClose={close}>
      <form className="stack" action={save}>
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
        <Segments
          label="The note is on"
          value={extent}
          options={{ moment: `${formatTime(start)} – ${formatTime(end)}`, video: 'The whole video' }}
          onChange={setExtent}
        />
        <div className="dialog-actions">
          {note && <Button onPress={() => finish(api.deleteNote({ id: note.id }))}>Delete</Button>}
          <Button onPress={close}>Cancel</Button>
          <Button look="primary" type="submit" isDisabled={!text.trim()}>
            Save
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

export function writeNote(moment: Props['moment'], note?: Note): void {
  void ask<void>((close) => <NoteDialog note={note} moment={moment} close={close} />);
}
