import { Eye, EyeOff, Merge, Users } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { attempt, useStatus } from '../app/store.ts';
import { Button, Segments } from '../ui/controls.tsx';
import { Empty } from '../ui/layout.tsx';
import { pickedAmong, usePicking } from '../ui/use-picking.ts';
import { merge, nameFor, rename, setHidden } from './actions.ts';
import { FaceTile } from './FaceTile.tsx';
import { usePages } from './use-pages.ts';

const LISTS = { shown: 'Everybody', hidden: 'Hidden' };

function Nobody({ hidden }: { hidden: boolean }): ReactElement {
  const isWorking = useStatus(({ indexing }) => indexing.state !== 'idle');
  if (hidden)
    return (
      <Empty icon={EyeOff} title="Nobody is hidden">
        <p>Hide passers-by to keep them out of the list and out of searches.</p>
      </Empty>
    );
  return (
    <Empty icon={Users} title={isWorking ? 'No faces yet' : 'No faces were found'}>
      <p>
        {isWorking
          ? 'People appear here as they are found, once the pictures have been indexed.'
          : 'A face counts when it is turned towards the camera and is not too small.'}
      </p>
    </Empty>
  );
}

export function PeopleGrid({ onOpen }: { onOpen: (id: number) => void }): ReactElement {
  const [list, setList] = useState<keyof typeof LISTS>('shown');
  const hidden = list === 'hidden';
  const { items: people, showMore } = usePages(
    [list],
    async (page) => (await api.listPeople({ hidden, ...page })).people,
  );
  const { picked, toggle, clear } = usePicking();
  const selected = pickedAmong(picked, people);
  return (
    <>
      <div className="row people-bar">
        <Segments label="Who to show" value={list} options={LISTS} onChange={setList} />
        <p className="grow muted clip">
          {selected.length > 0
            ? `${counted(selected.length, 'person', 'people')} selected`
            : 'Tick people to merge or hide them.'}
        </p>
        {selected.length > 0 && <Button onPress={clear}>Cancel</Button>}
        <Button
          icon={hidden ? Eye : EyeOff}
          isDisabled={selected.length === 0}
          onPress={() => attempt(setHidden(selected, !hidden).then(clear))}
        >
          {hidden ? 'Show again' : 'Hide'}
        </Button>
        <Button
          icon={Merge}
          isDisabled={selected.length < 2}
          onPress={() => attempt(merge(selected).then((merged) => merged && clear()))}
        >
          Merge
        </Button>
      </div>
      {people?.length === 0 ? (
        <Nobody hidden={hidden} />
      ) : (
        <div className="people-scroll">
          <ul className="face-grid" data-round aria-label="People">
            {people?.map((person) => (
              <FaceTile
                key={person.id}
                portrait={person.portrait}
                label={nameFor(person)}
                isSelected={selected.includes(person)}
                onSelect={() => toggle([person.id])}
                onOpen={() => (selected.length > 0 ? toggle([person.id]) : onOpen(person.id))}
              >
                <button
                  className="clip face-name"
                  data-missing={!person.name || undefined}
                  onClick={() => attempt(rename(person))}
                >
                  {person.name ?? 'Add a name'}
                </button>
                <span className="muted small">{counted(person.videos.length, 'video')}</span>
              </FaceTile>
            ))}
          </ul>
          {showMore && <Button onPress={showMore}>Show more</Button>}
        </div>
      )}
    </>
  );
}
