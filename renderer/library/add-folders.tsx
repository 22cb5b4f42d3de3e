import { FolderPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import { api } from '../app/bridge.ts';
import { refresh } from '../app/queries.ts';
import { attempt } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';
import { chooseFolders } from '../ui/FolderPicker.tsx';

export async function addFolders(): Promise<void> {
  const paths = await chooseFolders('Add a folder of videos', true);
  if (paths.length > 0) await api.addPaths({ paths });
  await refresh('listFolders');
}

export function AddFolderButton({ look }: { look?: 'primary' }): ReactElement {
  return (
    <Button icon={FolderPlus} look={look} onPress={() => attempt(addFolders())}>
      Add folder
    </Button>
  );
}
