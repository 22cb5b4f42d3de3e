import { CircleCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ExportResult } from '../../core/engine/contract/collections.ts';
import { failureNote, otherNotes } from '../../core/engine/contract/export-notes.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { desktop } from '../app/bridge.ts';
import { attempt } from '../app/store.ts';
import { folderOf } from '../app/text.ts';
import { Button } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';

interface Props {
  result: ExportResult;
  /** How to bring the file into its editor. */
  howTo?: string;
  close: () => void;
}

export function ExportDone({ result, howTo, close }: Props): ReactElement {
  const { files, failed } = result;
  const saved = files.length === 1 ? files[0] : `${counted(files.length, 'file')} in ${folderOf(files[0]!)}`;
  return (
    <>
      <div className="row export-done">
        <CircleCheck size={22} aria-hidden />
        <output className="grow">Saved {saved}</output>
      </div>
      {howTo && <p>{howTo}</p>}
      {failed.map((failure) => (
        <Callout key={failure.number} isError>
          {failureNote(failure)}
        </Callout>
      ))}
      {otherNotes(result).map((note) => (
        <Callout key={note}>{note}</Callout>
      ))}
      <div className="dialog-actions">
        {desktop && <Button onPress={() => attempt(desktop!.revealExport(files[0]!))}>Show in folder</Button>}
        {/* oxlint-disable-next-line jsx-a11y/no-autofocus -- the button that had the focus has gone */}
        <Button look="primary" autoFocus onPress={close}>
          Done
        </Button>
      </div>
    </>
  );
}
