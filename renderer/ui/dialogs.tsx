import { type ReactElement, type ReactNode, useState } from 'react';
import * as Aria from 'react-aria-components';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { ask } from '../app/store.ts';
import { Button, TextField } from './controls.tsx';

export function Dialog({
  title,
  onClose,
  wide,
  children,
}: {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <Aria.ModalOverlay className="backdrop" isOpen onOpenChange={onClose}>
      <Aria.Modal className="dialog" data-wide={wide || undefined}>
        <Aria.Dialog className="stack">
          <Aria.Heading slot="title">{title}</Aria.Heading>
          {children}
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  );
}

/** For something that cannot be undone. */
export function confirm(title: string, explanation: string, action: string): Promise<boolean> {
  return ask((close) => (
    <Dialog title={title} onClose={() => close(false)}>
      <p className="muted">{explanation}</p>
      <div className="dialog-actions">
        <Button onPress={() => close(false)}>Cancel</Button>
        <Button look="danger" onPress={() => close(true)}>
          {action}
        </Button>
      </div>
    </Dialog>
  ));
}

function NameDialog({
  title,
  initial,
  close,
}: {
  title: string;
  initial: string;
  close: (name: string | null) => void;
}): ReactElement {
  const [name, setName] = useState(initial);
  return (
    <Dialog title={title} onClose={() => close(null)}>
      <form className="stack" action={() => close(name)}>
        {/* oxlint-disable-next-line jsx-a11y/no-autofocus -- it is all that the dialog asks */}
        <TextField label="Name" value={name} onChange={setName} maxLength={LIMITS.nameCharacters} autoFocus />
        <div className="dialog-actions">
          <Button onPress={() => close(null)}>Cancel</Button>
          <Button look="primary" type="submit" isDisabled={!name.trim()}>
            Save
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

export function askName(title: string, initial = ''): Promise<string | null> {
  return ask((close) => <NameDialog title={title} initial={initial} close={close} />);
}
