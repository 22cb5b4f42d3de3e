import { Eye, EyeOff, Merge, Pencil, Users } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import type { Person } from '../../core/engine/contract/people.ts';
import { api } from '../app/bridge.ts';
import { attempt, show, useStatus } from '../app/store.ts';
import { useScrollMemory } from '../navigation/use-scroll-memory.ts';
import { useRemembered } from '../navigation/visit.ts';
import type { Action } from '../selection/action.ts';
import { PickArea } from '../selection/PickArea.tsx';
import { usePicking } from '../selection/use-picking.ts';
import { Button, Segments } from '../ui/controls.tsx';
import { Empty } from '../ui/layout.tsx';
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

function People({
  people,
  hidden,
  showMore,
}: {
  people: Person[];
  hidden: boolean;
  showMore?: () => void;
}): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const picking = usePicking(people.map(({ id }) => id));
  useScrollMemory(scroller, 'people');

  function actionsFor(indexes: readonly number[]): Action[] {
    const chosen = indexes.map((at) => people[at]!);
    return [
      {
        label: chosen[0]!.name ? 'Rename' : 'Name',
        icon: Pencil,
        chord: 'n',
        isDisabled: chosen.length > 1,
        run: () => rename(chosen[0]!),
      },
      {
        label: hidden ? 'Show again' : 'Hide',
        icon: hidden ? Eye : EyeOff,
        chord: 'h',
        look: 'labelled',
        run: () => setHidden(chosen, !hidden).then(picking.clear),
      },
      {
        label: 'Merge',
        icon: Merge,
        chord: 'm',
        look: 'primary',
        isDisabled: chosen.length < 2,
        run: () => merge(chosen).then((merged) => merged && picking.clear()),
      },
    ];
  }

  return (
    <PickArea picking={picking} noun={['person', 'people']} actionsFor={actionsFor}>
      <div className="people-scroll pick-scroller" ref={scroller}>
        <ul className="face-grid" data-round aria-label="People">
          {people.map((person, index) => (
            <FaceTile
              key={person.id}
              portrait={person.portrait}
              label={nameFor(person)}
              index={index}
              isPicked={picking.has(person.id)}
              onOpen={() => show('people', person.id)}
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
    </PickArea>
  );
}

export function PeopleGrid(): ReactElement {
  const [list, setList] = useRemembered<keyof typeof LISTS>('list of people', 'shown');
  const hidden = list === 'hidden';
  const { items: people, showMore } = usePages(
    [list],
    async (page) => (await api.listPeople({ hidden, ...page })).people,
  );
  return (
    <>
      <div className="row people-bar">
        <Segments label="Who to show" value={list} options={LISTS} onChange={setList} />
        <p className="grow muted clip">Tick people to merge or hide them.</p>
      </div>
      {people &&
        (people.length > 0 ? (
          <People people={people} hidden={hidden} showMore={showMore} />
        ) : (
          <Nobody hidden={hidden} />
        ))}
    </>
  );
}
