import { type ReactElement, useState } from 'react';
import { type DateChange, localTimeSchema, type Tile } from '../../core/engine/contract/facts.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { ask } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { undoable } from '../app/undo.ts';
import { Button, Segments, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';

const SOURCES: Record<Tile['dateSource'], string> = {
  user: 'You gave it this date.',
  file: 'Its date is the one that the camera wrote.',
  sidecar: 'Its date comes from a file beside it.',
  name: 'Its date comes from its name.',
  modified: 'Nothing says when it was shot, so its date is a guess: when the file last changed.',
};
const OTHERS = { move: 'Move the others as far', same: 'Give all this date' };

interface Props {
  first: Tile;
  count: number;
  close: (change: DateChange | null) => void;
}

function DateDialog({ first, count, close }: Props): ReactElement {
  const isGuess = first.dateSource === 'modified';
  const [day, setDay] = useState(first.localTime.slice(0, 10));
  const shownTime = isGuess ? '' : first.localTime.slice(11, 16);
  const [time, setTime] = useState(shownTime);
  const [others, setOthers] = useState<keyof typeof OTHERS>(isGuess ? 'same' : 'move');
  const wanted = time && time !== shownTime ? `${day}T${time}` : day;
  return (
    <Dialog
      title={count > 1 ? `Change the date of ${counted(count, 'video')}` : 'Change the date'}
      onClose={() => close(null)}
    >
      <form className="stack" action={() => close(others === 'move' ? { moveFirstTo: wanted } : { set: wanted })}>
        <p className="muted">
          When was “{nameOf(first.path)}” shot? {SOURCES[first.dateSource]}
        </p>
        <div className="date-fields">
          {/* oxlint-disable-next-line jsx-a11y/no-autofocus -- it is what the dialog asks */}
          <TextField label="Day" type="date" value={day} onChange={setDay} autoFocus />
          <TextField label="Time at the place" type="time" value={time} onChange={setTime} />
        </div>
        {count > 1 && <Segments label="The other videos" value={others} options={OTHERS} onChange={setOthers} />}
        <p className="muted small">Only the library changes. Your files are not touched.</p>
        <div className="dialog-actions">
          {(count > 1 || first.dateSource === 'user') && (
            <Button onPress={() => close({ reset: true })}>Undo my changes</Button>
          )}
          <span className="grow" />
          <Button onPress={() => close(null)}>Cancel</Button>
          <Button look="primary" type="submit" isDisabled={!localTimeSchema.safeParse(wanted).success}>
            Save
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

/** Asks about the first of the videos. */
export async function changeDates(videoIds: number[]): Promise<void> {
  const [first] = await api.listTiles({ videoIds: videoIds.slice(0, 1) });
  const change =
    first &&
    (await ask<DateChange | null>((close) => <DateDialog first={first} count={videoIds.length} close={close} />));
  if (!change) return;
  await undoable({ of: 'dates', ids: videoIds }, async () => {
    const { corrected } = await api.correctDates({ videoIds, change });
    return `Changed the date of ${counted(corrected, 'video')}.`;
  });
}
