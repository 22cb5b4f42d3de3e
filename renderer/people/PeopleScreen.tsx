import './people.css';
import type { ReactElement } from 'react';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { attempt, useApp, useStatus } from '../app/store.ts';
import { switchTrack } from '../settings/Tracks.tsx';
import { Button } from '../ui/controls.tsx';
import { ScreenHeader } from '../ui/layout.tsx';
import { PeopleGrid } from './PeopleGrid.tsx';
import { PeopleOff } from './PeopleOff.tsx';
import { PersonView } from './PersonView.tsx';

export function PeopleScreen(): ReactElement | null {
  const isOn = useStatus(({ tracks }) => tracks.some(({ name, on }) => name === 'people' && on));
  const openId = useApp((state) => state.openId);
  const { data: open } = useLibraryQuery(['person', openId], async () => ({
    id: openId,
    person: openId === null ? undefined : (await api.listPeople({ id: openId, portraits: true })).people[0],
  }));
  if (openId !== null && open?.id !== openId) return null;
  // Somebody who has been merged or forgotten leaves everybody to be shown.
  if (openId !== null && open?.person) return <PersonView key={openId} person={open.person} />;
  return (
    <div className="page">
      <ScreenHeader title="People" subtitle="Name the people you know, and search for them by name.">
        {isOn && <Button onPress={() => attempt(switchTrack('people', false))}>Switch off…</Button>}
      </ScreenHeader>
      {isOn ? <PeopleGrid /> : <PeopleOff />}
    </div>
  );
}
