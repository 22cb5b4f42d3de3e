import type { Store } from '../../library/stores.ts';
import type { ModelSummary, Status } from '../contract/status.ts';
import type { Parts } from '../wiring/parts.ts';
import type { Counts } from '../lookups/counts.ts';

export type Needs = Pick<Parts, 'library' | 'lookups' | 'tracks' | 'modelOf' | 'scheduler' | 'scanner' | 'towers'>;

/** The part of the status that changes only with the catalogue. It takes a pass over every video. */
export type StoredStatus = Pick<Status, 'library' | 'model' | 'modelChange' | 'tracks'>;

async function summaryOf(parts: Needs, store: Store | undefined): Promise<ModelSummary> {
  if (!store) return { id: '', name: 'None', limits: null };
  const limits = await parts.modelOf(store).then(
    (model) => model.limits,
    (error: Error) => error.message,
  );
  return { id: store.modelId, name: store.modelName, limits };
}

async function modelChangeOf(parts: Needs, change: Counts['change']): Promise<Status['modelChange']> {
  if (!change) return null;
  const { pending, ...progress } = change;
  return { to: await summaryOf(parts, pending), ...progress };
}

export async function storedStatus(parts: Needs): Promise<StoredStatus> {
  const choices = parts.tracks.passes.map(({ stage: name, on }) => ({ name, on }));
  const { library, tracks, active, change } = await parts.lookups.run('countsOf', choices);
  return {
    library: { path: parts.library.folder, ...library },
    tracks,
    model: await summaryOf(parts, active),
    modelChange: await modelChangeOf(parts, change),
  };
}

export function indexingStatus({ scheduler, scanner, towers }: Needs): Status['indexing'] {
  const status = scheduler.status();
  const scanning = status.state === 'idle' && scanner.filesSeen !== null;
  return {
    ...status,
    state: scanning ? 'scanning' : status.state,
    filesSeen: scanner.filesSeen ?? 0,
    ...(towers.progress !== null && { quantising: towers.progress }),
  };
}
