import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { MenuTrigger, Popover, Toolbar } from 'react-aria-components';
import { chordName } from '../app/keys.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { type Action, perform } from './action.ts';
import type { Picking } from './use-picking.ts';

/** In pixels: how much of a list the bar may lie over. selection.css has the same. */
export const BAR_ROOM = 80;

function Control({ action }: { action: Action }): ReactElement {
  const { label, icon, chord, look, isOn, isDisabled } = action;
  const shared = { icon, isDisabled, onPress: 'run' in action ? () => perform(action) : undefined };
  const button = look ? (
    <Button {...shared} look={look === 'primary' ? look : undefined}>
      {label}
    </Button>
  ) : (
    <IconButton {...shared} label={label} keys={chord && chordName(chord)} isOn={isOn} />
  );
  if ('run' in action) return button;
  return (
    <MenuTrigger>
      {button}
      <Popover className="popover" placement="top" offset={12}>
        {action.menu}
      </Popover>
    </MenuTrigger>
  );
}

interface Props {
  /** What is selected: "5 moments". */
  title: string;
  picking: Picking;
  actions: readonly Action[];
}

export function ActionBar({ title, picking, actions }: Props): ReactElement {
  // The narrowest window has room for one label beside the primary action's.
  const labelled = (['labelled', 'primary'] as const).flatMap((look) => actions.find((one) => one.look === look) ?? []);
  const icons = actions.filter((one) => !labelled.includes(one)).map((one) => ({ ...one, look: undefined }));
  return (
    <Toolbar className="action-bar" aria-label="Selection">
      <IconButton icon={X} label="Select none" keys="Esc" onPress={picking.clear} />
      <output className="strong numbers">{title} selected</output>
      <Button look="quiet" isDisabled={picking.indexes.length === picking.keys.length} onPress={picking.pickAll}>
        Select all
      </Button>
      <i className="divider" />
      {[...icons, ...labelled].map((action) => (
        <Control key={action.chord ?? action.label} action={action} />
      ))}
    </Toolbar>
  );
}
