// A menu at a point of the window.
import { ChevronRight } from 'lucide-react';
import type { ReactElement } from 'react';
import * as Aria from 'react-aria-components';
import { chordName } from '../app/keys.ts';
import { type Action, perform } from './action.ts';

function Item({ action }: { action: Action }): ReactElement {
  const { label, icon: Icon, chord, isDisabled } = action;
  const item = (
    <Aria.MenuItem
      className="menu-item"
      textValue={label}
      isDisabled={isDisabled}
      onAction={'run' in action ? () => perform(action) : undefined}
    >
      <Icon size={16} aria-hidden />
      <span className="grow">{label}</span>
      {'menu' in action ? <ChevronRight size={14} aria-hidden /> : chord && <kbd>{chordName(chord)}</kbd>}
    </Aria.MenuItem>
  );
  if ('run' in action) return item;
  return (
    <Aria.SubmenuTrigger>
      {item}
      <Aria.Popover className="popover">{action.menu}</Aria.Popover>
    </Aria.SubmenuTrigger>
  );
}

export function ActionMenu({ title, actions }: { title: string; actions: readonly Action[] }): ReactElement {
  return (
    <Aria.Menu className="menu action-menu">
      <Aria.MenuSection>
        <Aria.Header className="label">{title}</Aria.Header>
        {actions.map((action) => (
          <Item key={action.label} action={action} />
        ))}
      </Aria.MenuSection>
    </Aria.Menu>
  );
}

interface MenuAtProps {
  left: number;
  top: number;
  onClose: () => void;
  children: ReactElement;
}

/** React Aria places a menu by its button, so there is an unseen one at the point. */
export function MenuAt({ left, top, onClose, children }: MenuAtProps): ReactElement {
  return (
    <Aria.MenuTrigger isOpen onOpenChange={onClose}>
      <Aria.Button className="menu-anchor" style={{ left, top }} aria-label="Actions" excludeFromTabOrder />
      <Aria.Popover className="popover" placement="right top" offset={2}>
        {children}
      </Aria.Popover>
    </Aria.MenuTrigger>
  );
}
