import './app.css';
import { Fragment, type ReactElement, useState } from 'react';
import { CollectionsScreen } from '../collections/CollectionsScreen.tsx';
import { ControllerScreen } from '../controller/ControllerScreen.tsx';
import { LibraryScreen } from '../library/LibraryScreen.tsx';
import { PeopleScreen } from '../people/PeopleScreen.tsx';
import { Player } from '../player/Player.tsx';
import { SearchScreen } from '../search/SearchScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';
import { Welcome } from '../welcome/Welcome.tsx';
import { api } from './bridge.ts';
import { ConnectionNotice } from './ConnectionNotice.tsx';
import { Notices } from './Notices.tsx';
import { change, useListing } from './queries.ts';
import { RestoreOffer } from './RestoreOffer.tsx';
import { useShortcuts } from './shortcuts.ts';
import { Sidebar } from './Sidebar.tsx';
import { type Screen, useApp, useStatus } from './store.ts';

const SCREENS: Record<Screen, () => ReactElement | null> = {
  search: SearchScreen,
  people: PeopleScreen,
  collections: CollectionsScreen,
  library: LibraryScreen,
  controller: ControllerScreen,
  settings: SettingsScreen,
};

function Screens({ welcomed }: { welcomed: boolean }): ReactElement {
  const Current = SCREENS[useApp((state) => state.screen)];
  const hasVideos = useStatus(({ library }) => library.videos > 0);
  // Decided once, so that the first folder's videos do not take the screen away.
  const [isNew, setIsNew] = useState(!welcomed && !hasVideos);
  const begin = (): void => {
    setIsNew(false);
    change('settings', api.updateSettings({ welcomed: true }));
  };
  if (isNew) return <Welcome onDone={begin} />;
  return (
    <div className="shell">
      <Sidebar />
      <main className="screen">
        <Current />
      </main>
      <Player />
    </div>
  );
}

export function App(): ReactElement {
  const ready = useApp((state) => state.status !== null);
  const dialogs = useApp((state) => state.dialogs);
  const settings = useListing('settings');
  const dragging = useShortcuts();
  return (
    <>
      {ready && settings && <Screens welcomed={settings.welcomed} />}
      <RestoreOffer />
      <ConnectionNotice />
      {dialogs.map(({ id, content }) => (
        <Fragment key={id}>{content}</Fragment>
      ))}
      {dragging && <div className="drop-target">Drop a picture to search by it, or folders to add them</div>}
      <Notices />
    </>
  );
}
