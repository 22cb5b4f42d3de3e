// Adds moments to a collection, each of them once and as it has been trimmed.
import type { Selection } from '../../core/engine/contract/collections.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import { api } from '../app/bridge.ts';
import { refresh } from '../app/queries.ts';
import { notify } from '../app/store.ts';
import { offerUndo, undoable } from '../app/undo.ts';
import { trimmed } from '../player/trims.ts';
import { askName } from '../ui/dialogs.tsx';

const stretchOf = ({ videoId, start, end }: Selection): string => `${videoId} ${start} ${end}`;

function notAmong(present: readonly Selection[], selections: readonly Selection[]): Selection[] {
  const added = new Map(selections.map(trimmed).map((selection) => [stretchOf(selection), selectionOf(selection)]));
  for (const item of present) added.delete(stretchOf(item));
  return [...added.values()];
}

export async function collectIn(id: number, selections: readonly Selection[]): Promise<void> {
  const collection = (await api.listCollections()).find((other) => other.id === id);
  if (!collection) throw new Error('That collection is no longer in the library.');
  const added = notAmong(collection.items, selections);
  if (added.length === 0)
    return notify(`${selections.length === 1 ? 'That is' : 'Those are'} already in “${collection.name}”.`);
  const rest = added.length < selections.length ? ' The rest were already there.' : '';
  return undoable({ of: 'collections', ids: [id] }, async () => {
    await api.addToCollection({ id, selections: added });
    return `Added ${counted(added.length, 'moment')} to “${collection.name}”.${rest}`;
  });
}

export async function collectInNew(selections: readonly Selection[]): Promise<void> {
  const name = (await askName('New collection'))?.trim();
  if (!name) return;
  const namesake = (await api.listCollections()).find((collection) => collection.name === name);
  if (namesake) return collectIn(namesake.id, selections);
  const added = notAmong([], selections);
  const { id } = await api.createCollection({ name });
  await api.addToCollection({ id, selections: added }).finally(() => refresh('listCollections'));
  // It had no id to be remembered by before it was made.
  let beforeDeleting: { checkpoint: string };
  offerUndo({
    text: `Added ${counted(added.length, 'moment')} to “${name}”.`,
    async undo() {
      beforeDeleting = await api.checkpoint({ of: 'collections', ids: [id] });
      await api.deleteCollection({ id });
    },
    redo: () => api.revert(beforeDeleting),
  });
}
