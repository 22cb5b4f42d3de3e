// Changes to a collection, each of which can be undone.
import type { Collection, CollectionItem } from '../../core/engine/contract/collections.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { undoable } from '../app/undo.ts';
import { askName } from '../ui/dialogs.tsx';

function edit({ id }: Collection, done: string, work: () => Promise<unknown>): Promise<void> {
  return undoable({ of: 'collections', ids: [id] }, () => work().then(() => done));
}

export async function renameCollection(collection: Collection): Promise<void> {
  const { id, name: old } = collection;
  const name = (await askName('Rename collection', old))?.trim();
  if (name && name !== old) await edit(collection, `Renamed “${old}”.`, () => api.renameCollection({ id, name }));
}

export function deleteCollection(collection: Collection): Promise<void> {
  const { id, name } = collection;
  return edit(collection, `Deleted “${name}”. Its footage stays in your library.`, () => api.deleteCollection({ id }));
}

export function moveItem(collection: Collection, id: number, position: number): Promise<void> {
  return edit(collection, `Moved it to number ${position + 1}.`, () => api.moveCollectionItem({ id, position }));
}

export function takeOut(collection: Collection, items: readonly CollectionItem[]): Promise<void> {
  return edit(collection, `Took ${counted(items.length, 'moment')} out of “${collection.name}”.`, async () => {
    for (const { id } of items) await api.removeCollectionItem({ id });
  });
}
