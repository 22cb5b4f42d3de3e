import { ListPlus, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import type { Selection } from '../../core/engine/contract/collections.ts';
import { useListing } from '../app/queries.ts';
import { attempt } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';
import { collectInNew, collectIn } from './collect.ts';

/** The collections to add some moments to. The moments are asked for once one has been chosen. */
export function CollectionChoices({ moments }: { moments: () => Promise<readonly Selection[]> }): ReactElement {
  const collections = useListing('listCollections') ?? [];
  return (
    <Menu className="menu">
      {collections.map(({ id, name, items }) => (
        <MenuItem
          key={id}
          id={id}
          textValue={name}
          className="menu-item"
          onAction={() => attempt(moments().then((selections) => collectIn(id, selections)))}
        >
          <span className="clip">{name}</span> <span className="muted">{items.length}</span>
        </MenuItem>
      ))}
      <MenuItem
        id="new"
        textValue="New collection"
        className="menu-item"
        onAction={() => attempt(moments().then(collectInNew))}
      >
        New collection… <Plus size={14} aria-hidden />
      </MenuItem>
    </Menu>
  );
}

export function CollectMenu({ selections, label }: { selections: readonly Selection[]; label: string }): ReactElement {
  return (
    <MenuTrigger>
      <Button icon={ListPlus}>{label}</Button>
      <Popover className="popover" placement="bottom end" offset={4}>
        <CollectionChoices moments={() => Promise.resolve(selections)} />
      </Popover>
    </MenuTrigger>
  );
}
