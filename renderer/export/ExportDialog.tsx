import './export.css';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useEffect, useState } from 'react';
import { create } from 'zustand';
import type { ExportRequest, ExportResult, Selection } from '../../core/engine/contract/collections.ts';
import { editorOf } from '../../core/engine/contract/export-formats.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import { api, ApiError, bridge } from '../app/bridge.ts';
import { ask, attempt } from '../app/store.ts';
import { percent } from '../app/text.ts';
import { Button, Progress, Select, Switch, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';
import { Callout } from '../ui/layout.tsx';
import { saveAs } from '../ui/save-as.ts';
import { ExportDone } from './ExportDone.tsx';
import { FormatPicker } from './FormatPicker.tsx';
import { EXPORT_GROUPS, type ExportChoice, fileNameOf, suits } from './formats.ts';

interface Props {
  selections: readonly Selection[];
  title: string;
  close: () => void;
}

const HANDLES = { 0: 'None', 1: '1 second', 2: '2 seconds', 5: '5 seconds', 10: '10 seconds' };
const FIRST_CHOICE = EXPORT_GROUPS[0]!.choices[0]!;

/** The dialog opens as it was left, except that keeping the place where it was shot must be chosen each time. */
const useLastExport = create(() => ({ choice: FIRST_CHOICE, handles: '0' }));

/** Null if the user backs out. */
async function runExport(
  { format, cut, extension }: ExportChoice,
  request: Omit<ExportRequest, 'format' | 'destination'>,
): Promise<ExportResult | null> {
  const fileName = extension ? `${fileNameOf(request.name ?? '')}.${extension}` : null;
  try {
    return await saveAs(fileName, (to) => api.export({ ...request, ...to, format, cut }));
  } catch (error) {
    if (error instanceof ApiError && error.code === 'cancelled') return null;
    throw error;
  }
}

function ExportDialog({ selections, title, close }: Props): ReactElement {
  const { choice: last, handles } = useLastExport();
  const choice = suits(last, selections.length) ? last : FIRST_CHOICE;
  const [name, setName] = useState(title.slice(0, LIMITS.nameCharacters));
  const [keepPlace, setKeepPlace] = useState(false);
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
    mutationFn: () =>
      runExport(choice, {
        name: name.trim() || undefined,
        marker: title.slice(0, LIMITS.queryCharacters),
        handles: Number(handles),
        keepPlace: keepPlace && choice.holdsPlace,
        selections: selections.map(selectionOf),
        ticket,
      }),
  });
  useEffect(
    () =>
      bridge.subscribe(
        (event) => event.type === 'export-progress' && event.ticket === ticket && setProgress(event.progress),
      ),
    [ticket],
  );
  const cancel = (): void => (isPending ? attempt(api.cancelExport({ ticket })) : close());
  const howTo = editorOf(choice.format)?.howTo;

  return (
    <Dialog title={`Export ${counted(selections.length, 'moment')}`} onClose={cancel} wide={!result}>
      {result ? (
        <ExportDone result={result} howTo={howTo} close={close} />
      ) : (
        <>
          <FormatPicker
            moments={selections.length}
            value={choice}
            isReadOnly={isPending}
            onChange={(chosen) => useLastExport.setState({ choice: chosen })}
          />
          <div className="export-fields">
            {choice.extension && (
              <TextField label="Name" value={name} onChange={setName} maxLength={LIMITS.nameCharacters} />
            )}
            {choice.format !== 'still' && (
              <Select<string>
                label="Extra before and after"
                value={handles}
                options={HANDLES}
                onChange={(seconds) => useLastExport.setState({ handles: seconds })}
              />
            )}
          </div>
          <div className="export-detail">
            {choice.holdsPlace && (
              <Switch isSelected={keepPlace} onChange={setKeepPlace}>
                Keep the place where it was shot
              </Switch>
            )}
            {howTo && <p className="muted">{howTo}</p>}
          </div>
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
