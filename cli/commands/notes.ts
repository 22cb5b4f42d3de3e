import { formatTime } from '../../core/engine/contract/format.ts';
import type { Note } from '../../core/engine/contract/notes.ts';
import { integerBetween, seconds } from '../arguments.ts';
import type { LibraryCommand, Outcome } from '../command.ts';
import { videoAt } from '../context.ts';
import { table } from '../terminal.ts';

interface Times {
  start?: number;
  end?: number;
}

const noteNumber = integerBetween(1, Number.MAX_SAFE_INTEGER);

function linesOf(notes: readonly Note[]): string[] {
  const when = ({ start, end }: Note): string =>
    start === null ? 'whole video' : `${formatTime(start, true)}–${formatTime(end!, true)}`;
  return table(notes.map((note) => [String(note.id), when(note), note.text, note.path]));
}

const shown = (note: Note): Outcome => ({ json: note, lines: linesOf([note]) });

function withTimes(command: LibraryCommand): LibraryCommand {
  return command
    .option('--start <seconds>', 'where its moment starts', seconds)
    .option('--end <seconds>', 'where it ends', seconds);
}

export function addNoteCommands(program: LibraryCommand): void {
  const group = program.command('notes').description('keep your own words on a moment or a video, to search for');

  group
    .command('list [video]', { isDefault: true })
    .description('show all notes, or those on one video')
    .reads(async (engine, path?: string) => {
      const video = path === undefined ? undefined : await videoAt(engine, path);
      const notes = await engine.api.listNotes({ videoId: video?.id });
      const none = 'No notes. Write one with "reelseek notes add VIDEO TEXT".';
      return { json: { notes }, lines: notes.length > 0 ? linesOf(notes) : [none] };
    });

  withTimes(group.command('add <video> <text>').description('write a note, on the whole video by default')).writes(
    async (engine, path: string, text: string, times: Times) => {
      const { id: videoId } = await videoAt(engine, path);
      return shown(await engine.api.addNote({ videoId, text, ...times }));
    },
  );

  withTimes(group.command('edit').description('change a note’s words or times'))
    .argument('<number>', 'from "notes list"', noteNumber)
    .argument('[text]')
    .writes(async ({ api }, id: number, text: string | undefined, times: Times) =>
      shown(await api.editNote({ id, text, ...times })),
    );

  group
    .command('delete')
    .description('delete a note')
    .argument('<number>', 'from "notes list"', noteNumber)
    .writes(async ({ api }, id: number) => {
      const note = await api.deleteNote({ id });
      return { json: note, lines: [`Deleted "${note.text}".`] };
    });
}
