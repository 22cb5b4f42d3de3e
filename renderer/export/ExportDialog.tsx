import './export.css';
import { useMutation } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { Radio, RadioGroup } from 'react-aria-components';
import type { ExportResult, Selection } from '../../core/engine/contract/collections.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import { api, ApiError, bridge, desktop } from '../app/bridge.ts';
import { ask, attempt } from '../app/store.ts';
import { folderOf, percent } from '../app/text.ts';
import { Button, Progress, TextField } from '../ui/controls.tsx';
import { confirm, Dialog } from '../ui/dialogs.tsx';
import { chooseFolders } from '../ui/FolderPicker.tsx';
import { Callout } from '../ui/layout.tsx';
import { EXPORT_CHOICES, type ExportChoice, fileNameOf } from './formats.ts';

const failedWith = (error: unknown, code: string): boolean => error instanceof ApiError && error.code === code;

/** The system's save dialog has already asked about a file that exists. */
async function chooseDestination(
  { extension }: ExportChoice,
  name: string,
): Promise<{ destination?: string | null; overwrite: boolean }> {
  const file = extension && `${fileNameOf(name)}.${extension}`;
  if (file && desktop)
    return { destination: await desktop.chooseSaveFile({ title: 'Export', name: file }), overwrite: true };
  const [folder] = await chooseFolders('Export to a folder');
  return { destination: folder && file ? `${folder}/${file}` : folder, overwrite: false };
}

/** Null if the user backs out. */
async function runExport(
  choice: ExportChoice,
  selections: readonly Selection[],
  name: string,
  ticket: string,
): Promise<ExportResult | null> {
  const { destination, overwrite } = await chooseDestination(choice, name);
  if (!destination) return null;
  const request = {
    format: choice.format,
    cut: choice.cut,
    name: name.trim() || undefined,
    selections: selections.map(selectionOf),
    destination,
    ticket,
  };
  const replace = async (error: Error): Promise<ExportResult | null> => {
    if (!failedWith(error, 'exists')) throw error;
    return (await confirm('Replace it?', error.message, 'Replace'))
      ? api.export({ ...request, overwrite: true })
      : null;
  };
  return api
    .export({ ...request, overwrite })
    .catch(replace)
    .catch((error: Error) => (failedWith(error, 'cancelled') ? null : Promise.reject(error)));
}

function Done({ result: { files, notes }, close }: { result: ExportResult; close: () => void }): ReactElement {
  return (
    <>
      <div className="row export-done">
        <CircleCheck size={22} aria-hidden />
        <output className="grow">
          {files.length === 1
            ? `Saved ${files[0]}`
            : `Saved ${counted(files.length, 'file')} in ${folderOf(files[0]!)}`}
        </output>
      </div>
      {notes.map((note) => (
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

function ExportDialog({
  selections,
  title,
  close,
}: {
  selections: readonly Selection[];
  title: string;
  close: () => void;
}): ReactElement {
  const choices = EXPORT_CHOICES.filter(({ only }) => only !== (selections.length === 1 ? 'several' : 'one'));
  const [choice, setChoice] = useState(choices[0]!);
  const [name, setName] = useState(title.slice(0, LIMITS.nameCharacters));
  const [ticket] = useState(() => crypto.randomUUID());
  const [progress, setProgress] = useState(0);
  const {
    mutate,
    isPending,
    data: result,
    error,
  } = useMutation({
    networkMode: 'always',
    onMutate: () => setProgress(0),
    mutationFn: () => runExport(choice, selections, name, ticket),
  });
  useEffect(
    () =>
      bridge.subscribe(
        (event) => event.type === 'export-progress' && event.ticket === ticket && setProgress(event.progress),
      ),
    [ticket],
  );
  const cancel = (): void => (isPending ? attempt(api.cancelExport({ ticket })) : close());

  return (
    <Dialog title={`Export ${counted(selections.length, 'moment')}`} onClose={cancel} wide={!result}>
      {result ? (
        <Done result={result} close={close} />
      ) : (
        <>
          <RadioGroup
            className="export-choices"
            aria-label="Format"
            value={choice.label}
            isReadOnly={isPending}
            onChange={(label) => setChoice(choices.find((other) => other.label === label)!)}
          >
            {choices.map(({ label, explanation }) => (
              <Radio key={label} value={label} className="option">
                <span className="strong">{label}</span>
                <span className="muted small">{explanation}</span>
              </Radio>
            ))}
          </RadioGroup>
          {choice.extension && (
            <TextField label="Name" value={name} onChange={setName} maxLength={LIMITS.nameCharacters} />
          )}
          {error && <Callout isError>{error.message}</Callout>}
          {isPending && <Progress label="Exporting" value={progress} detail={percent(progress)} />}
          <div className="dialog-actions">
            <Button onPress={cancel}>Cancel</Button>
            <Button look="primary" isPending={isPending} onPress={() => mutate()}>
              Export…
            </Button>
          </div>
        </>
      )}
    </Dialog>
  );
}

export function exportSelections(selections: readonly Selection[], title: string): void {
  void ask<void>((close) => <ExportDialog selections={selections} title={title} close={close} />);
}
