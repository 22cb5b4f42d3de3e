import { ArrowLeft, Eye, EyeOff, Pencil, Search, Split, Trash2 } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import type { Person } from '../../core/engine/contract/people.ts';
import { api } from '../app/bridge.ts';
import { attempt, show } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { useFavourites } from '../favourites/favourites.ts';
import { useScrollMemory } from '../navigation/use-scroll-memory.ts';
import { play } from '../player/player-store.ts';
import type { Action } from '../selection/action.ts';
import { footageActions } from '../selection/footage-actions.tsx';
import { PickArea } from '../selection/PickArea.tsx';
import { usePicking } from '../selection/use-picking.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { forget, nameFor, rename, searchFor, setHidden, split } from './actions.ts';
import { FaceTile } from './FaceTile.tsx';
import { usePages } from './use-pages.ts';

export function PersonView({ person }: { person: Person }): ReactElement {
  const { id, name, hidden, videos } = person;
  const { items: faces = [], showMore } = usePages(['faces', id], (page) => api.listFaces({ id, ...page }));
  const scroller = useRef<HTMLDivElement>(null);
  const picking = usePicking(faces.map((face) => face.id));
  const favourites = useFavourites();
  const moments = faces.map(({ videoId, start, end, time }) => ({ videoId, start, end, time }));
  useScrollMemory(scroller, `person ${id}`);

  const actionsFor = (indexes: readonly number[]): Action[] => [
    {
      label: 'Split off',
      icon: Split,
      chord: 's',
      look: 'labelled',
      isDisabled: indexes.length === person.faces,
      run: () =>
        split(
          person,
          indexes.map((at) => faces[at]!.id),
        ),
    },
    ...footageActions({ moments: indexes.map((at) => moments[at]!), title: nameFor(person) }, favourites),
  ];

  return (
    <div className="page">
      <header className="screen-header person-header">
        <IconButton icon={ArrowLeft} label="Back to everybody" onPress={() => show('people')} />
        <img src={person.portrait} alt="" />
        <div className="grow">
          <h1 className="clip">{nameFor(person)}</h1>
          <p className="muted clip">{`Seen ${counted(person.faces, 'time')} in ${counted(videos.length, 'video')}`}</p>
        </div>
        <IconButton
          icon={hidden ? Eye : EyeOff}
          label={hidden ? 'Show this person again' : 'Hide this person'}
          onPress={() => attempt(setHidden([person], !hidden))}
        />
        <IconButton icon={Trash2} label="Forget this person" onPress={() => attempt(forget(person))} />
        <Button icon={Pencil} look={name ? undefined : 'primary'} onPress={() => attempt(rename(person))}>
          {name ? 'Rename' : 'Add a name'}
        </Button>
        {name && !hidden && (
          <Button icon={Search} look="primary" onPress={() => searchFor(name)}>
            Find their moments
          </Button>
        )}
      </header>
      <p className="muted">Click a face to play it. Tick any that are somebody else, and split them off.</p>
      <PickArea picking={picking} noun={['face']} actionsFor={actionsFor}>
        <div className="people-scroll pick-scroller" ref={scroller}>
          <ul className="face-grid" aria-label="Faces">
            {faces.map((face, index) => (
              <FaceTile
                key={face.id}
                portrait={face.portrait}
                label={`${nameOf(face.path)} at ${formatTime(face.start)}`}
                index={index}
                isPicked={picking.has(face.id)}
                isFavourite={favourites.has(face.videoId)}
                onOpen={() => play(moments, index)}
              >
                <span className="clip small" title={face.path}>
                  {nameOf(face.path)}
                </span>
                <span className="muted small numbers">{`${formatTime(face.start)} – ${formatTime(face.end)}`}</span>
              </FaceTile>
            ))}
          </ul>
          {showMore && <Button onPress={showMore}>Show more</Button>}
        </div>
      </PickArea>
    </div>
  );
}
