import type { Store } from '../../library/stores.ts';
import type { ModelSummary, Status } from '../contract/status.ts';
import type { Workspace } from '../workspace.ts';
import type { Counts } from './counts.ts';

/** The part of the status that changes only with the catalogue. It takes a pass over every video. */
export type StoredStatus = Pick<Status, 'library' | 'model' | 'modelChange' | 'tracks'>;

async function summaryOf(workspace: Workspace, store: Store | undefined): Promise<ModelSummary> {
  if (!store) return { id: '', name: 'None', limits: null };
  const limits = await workspace.modelOf(store).then(
    (model) => model.limits,
    (error: Error) => error.message,
  );
  return { id: store.modelId, name: store.modelName, limits };
}

async function modelChangeOf(workspace: Workspace, change: Counts['change']): Promise<Status['modelChange']> {
  if (!change) return null;
  const { pending, ...progress } = change;
  return { to: await summaryOf(workspace, pending), ...progress };
}

export async function storedStatus(workspace: Workspace): Promise<StoredStatus> {
  const choices = workspace.tracks.passes.map(({ stage: name, on }) => ({ name, on }));
  const { library, tracks, active, change } = await workspace.lookups.run('countsOf', choices);
  return {
    library: { path: workspace.library.folder, ...library },
    tracks,
    model: await summaryOf(workspace, active),
    modelChange: await modelChangeOf(workspace, change),
  };
}

export function indexingStatus({ scheduler, scanner }: Workspace): Status['indexing'] {
  const status = scheduler.status();
  const scanning = status.state === 'idle' && scanner.filesSeen !== null;
  return { ...status, state: scanning ? 'scanning' : status.state, filesSeen: scanner.filesSeen ?? 0 };
}
