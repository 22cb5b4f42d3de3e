import { ArrowLeft, Eye, EyeOff, Pencil, Search, Split, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import type { Person } from '../../core/engine/contract/people.ts';
import { api } from '../app/bridge.ts';
import { attempt } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { play } from '../player/player-store.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { pickedAmong, usePicking } from '../ui/use-picking.ts';
import { forget, nameFor, rename, searchFor, setHidden, split } from './actions.ts';
import { FaceTile } from './FaceTile.tsx';
import { usePages } from './use-pages.ts';

export function PersonView({ person, onBack }: { person: Person; onBack: () => void }): ReactElement {
  const { id, name, hidden, videos } = person;
  const { items: faces = [], showMore } = usePages(['faces', id], (page) => api.listFaces({ id, ...page }));
  const { picked, toggle, clear } = usePicking();
  const selected = pickedAmong(picked, faces);
  const moments = faces.map(({ videoId, start, end, time }) => ({ videoId, start, end, time }));
  const selectedIds = selected.map((face) => face.id);
  return (
    <div className="page">
      <header className="screen-header person-header">
        <IconButton icon={ArrowLeft} label="Back to everybody" onPress={onBack} />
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
      <div className="row people-bar">
        <p className="grow muted">
          {selected.length > 0
            ? `${counted(selected.length, 'face')} selected`
            : 'Click a face to play it. Tick any that are somebody else.'}
        </p>
        {selected.length > 0 && <Button onPress={clear}>Cancel</Button>}
        <Button
          icon={Split}
          isDisabled={selected.length === 0 || selected.length === person.faces}
          onPress={() => attempt(split(person, selectedIds))}
        >
          Split off
        </Button>
      </div>
      <div className="people-scroll">
        <ul className="face-grid" aria-label="Faces">
          {faces.map((face, index) => (
            <FaceTile
              key={face.id}
              portrait={face.portrait}
              label={`${nameOf(face.path)} at ${formatTime(face.start)}`}
              isSelected={selected.includes(face)}
              onSelect={() => toggle([face.id])}
              onOpen={() => (selected.length > 0 ? toggle([face.id]) : play(moments, index))}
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
    </div>
  );
}
