import type { ReactElement } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import type { Person } from '../../core/engine/contract/people.ts';
import { ask } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';

function Portrait({ person, caption }: { person: Person; caption: string }): ReactElement {
  return (
    <figure>
      <img src={person.portrait} alt="" />
      <figcaption>
        <span className="clip strong">{caption}</span>
        <span className="muted small">{counted(person.videos.length, 'video')}</span>
      </figcaption>
    </figure>
  );
}

/** For a name that somebody already has. Settles with null if the naming is called off. */
export function askIfSamePerson(namesake: Person, person: Person): Promise<boolean | null> {
  return ask((close) => (
    <Dialog title={`Is this the same ${namesake.name}?`} onClose={() => close(null)}>
      <div className="namesakes">
        <Portrait person={namesake} caption={namesake.name!} />
        <Portrait person={person} caption="This person" />
      </div>
      <div className="dialog-actions">
        <Button onPress={() => close(null)}>Cancel</Button>
        <Button onPress={() => close(false)}>Keep both</Button>
        <Button look="primary" onPress={() => close(true)}>
          Merge them
        </Button>
      </div>
    </Dialog>
  ));
}
