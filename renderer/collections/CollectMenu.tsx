import { ListPlus, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import type { Selection } from '../../core/engine/contract/collections.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import { api } from '../app/bridge.ts';
import { change, useListing } from '../app/queries.ts';
import { notify } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';
import { askName } from '../ui/dialogs.tsx';

async function collect(selections: readonly Selection[], existing?: { id: number; name: string }): Promise<void> {
  const name = existing?.name ?? (await askName('New collection'));
  if (!name) return;
  const { id } = existing ?? (await api.createCollection({ name }));
  await api.addToCollection({ id, selections: selections.map(selectionOf) });
  notify(`Added ${counted(selections.length, 'moment')} to “${name}”.`);
}

export function CollectMenu({ selections, label }: { selections: readonly Selection[]; label: string }): ReactElement {
  const collections = useListing('listCollections') ?? [];
  return (
    <MenuTrigger>
      <Button icon={ListPlus}>{label}</Button>
      <Popover className="popover" placement="bottom end" offset={4}>
        <Menu
          className="menu"
          onAction={(key) =>
            change(
              'listCollections',
              collect(
                selections,
                collections.find(({ id }) => id === key),
              ),
            )
          }
        >
          {collections.map(({ id, name, items }) => (
            <MenuItem key={id} id={id} textValue={name} className="menu-item">
              <span className="clip">{name}</span> <span className="muted">{items.length}</span>
            </MenuItem>
          ))}
          <MenuItem id="new" textValue="New collection" className="menu-item">
            New collection… <Plus size={14} aria-hidden />
          </MenuItem>
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
