import { Check, Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { formatBytes } from '../../core/engine/contract/format.ts';
import type { ModelChoice } from '../../core/engine/contract/settings.ts';
import { api, ApiError } from '../app/bridge.ts';
import { refresh, useListing } from '../app/queries.ts';
import { attempt, useStatus } from '../app/store.ts';
import { Button, Progress } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';

/** A download goes on when the screen is left, so its failure is kept outside it. */
const useFailure = create<{ id?: string; message?: string }>(() => ({}));

async function choose({ id, installed }: ModelChoice): Promise<void> {
  useFailure.setState({ id: undefined });
  try {
    if (!installed) await api.installModel({ id });
    await api.useModel({ model: id });
  } catch (error) {
    if (error instanceof ApiError && error.code !== 'cancelled') useFailure.setState({ id, message: error.message });
  }
  await refresh('listModels');
}

function Model({ model }: { model: ModelChoice }): ReactElement {
  const { id, name, summary, bytes, installed } = model;
  const { model: current, modelChange, download } = useStatus((status) => status);
  const failure = useFailure((state) => (state.id === id ? state.message : undefined));
  const isChosen = (modelChange?.to ?? current).id === id;
  const verb = failure ? 'Try again' : installed ? `Use` : `Download ${formatBytes(bytes)}`;
  return (
    <li className="option" data-selected={isChosen || undefined}>
      <div className="row">
        <div className="grow">
          <p className="strong">
            {name}{' '}
            {id === 'clip' && (
              <span className="pill" data-state="indexing">
                Recommended
              </span>
            )}
          </p>
          <p className="muted small">{summary}</p>
        </div>
        {isChosen && (
          <span className="row in-use">
            <Check size={16} aria-hidden /> {modelChange ? 'Taking over' : 'In use'}
          </span>
        )}
        {download?.id === id && <Button onPress={() => attempt(api.cancelDownload())}>Cancel</Button>}
        {!isChosen && download?.id !== id && (
          <Button
            icon={installed ? undefined : Download}
            aria-label={`${verb}: ${name}`}
            isDisabled={download !== null}
            onPress={() => attempt(choose(model))}
          >
            {verb}
          </Button>
        )}
      </div>
      {download?.id === id && (
        <Progress
          label="Downloading"
          value={download.receivedBytes / bytes}
          detail={`${formatBytes(download.receivedBytes)} of ${formatBytes(bytes)}`}
        />
      )}
      {failure && <Callout isError>{failure}</Callout>}
    </li>
  );
}

/** All the models, or those with the given ids. */
export function Models({ only }: { only?: string[] }): ReactElement {
  const models = useListing('listModels') ?? [];
  const shown = only?.flatMap((wanted) => models.filter(({ id }) => id === wanted)) ?? models;
  return (
    <ul className="stack tight" aria-label="Models">
      {shown.map((model) => (
        <Model key={model.id} model={model} />
      ))}
    </ul>
  );
}
