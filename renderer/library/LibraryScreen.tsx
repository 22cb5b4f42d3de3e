import './library.css';
import { FolderOpen, RefreshCw, RotateCw } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted, formatDuration } from '../../core/engine/contract/format.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { VideoState } from '../../core/engine/contract/videos.ts';
import { api } from '../app/bridge.ts';
import { attempt, useStatus } from '../app/store.ts';
import { Duplicates, useDuplicateCount } from '../duplicates/Duplicates.tsx';
import { Button, Segments, TextField } from '../ui/controls.tsx';
import { Empty, ScreenHeader } from '../ui/layout.tsx';
import { AddFolderButton } from './add-folders.tsx';
import { Folders } from './Folders.tsx';
import { PassedOver, usePassedOverCount } from './PassedOver.tsx';
import { Shelf } from './Shelf.tsx';
import { STATE_NAMES, VideoList } from './VideoList.tsx';
import { ModelChange, WorkPanel } from './WorkPanel.tsx';

export function LibraryScreen(): ReactElement {
  const { videos, states, frames, seconds } = useStatus((status) => status.library);
  const [state, setState] = useState('all');
  const [containing, setContaining] = useState('');
  const present = (Object.keys(STATE_NAMES) as VideoState[]).filter((name) => states[name] > 0 || name === state);
  const passedOver = usePassedOverCount();
  const copied = useDuplicateCount();
  const tabs = {
    all: 'All',
    ...Object.fromEntries(present.map((name) => [name, `${STATE_NAMES[name]} ${states[name].toLocaleString()}`])),
    ...((copied > 0 || state === 'copies') && { copies: `With copies ${copied.toLocaleString()}` }),
    ...((passedOver > 0 || state === 'passed-over') && { 'passed-over': `Passed over ${passedOver.toLocaleString()}` }),
  };
  return (
    <div className="page">
      <ScreenHeader
        title="Library"
        subtitle={`${counted(videos, 'video')} · ${formatDuration(seconds)} searchable · ${counted(frames, 'frame')}`}
      >
        <Button icon={RefreshCw} onPress={() => attempt(api.rescan())}>
          Scan again
        </Button>
        <AddFolderButton look="primary" />
      </ScreenHeader>
      <ModelChange />
      <WorkPanel />
      <Shelf />
      <Folders />
      {videos + passedOver === 0 ? (
        <Empty icon={FolderOpen} title="No videos yet">
          <p>Add a folder. Reelseek reads the videos in it, keeps watching it for new ones, and never changes them.</p>
        </Empty>
      ) : (
        <>
          <div className="row wrap">
            <Segments<string> label="Show" value={state} options={tabs} onChange={setState} />
            <span className="grow" />
            {states.failed > 1 && (
              <Button icon={RotateCw} onPress={() => attempt(api.retry())}>
                Retry all
              </Button>
            )}
            <TextField
              label="Filter by name"
              hideLabel
              placeholder="Filter by name"
              value={containing}
              onChange={setContaining}
              maxLength={LIMITS.queryCharacters}
            />
          </div>
          {state === 'passed-over' ? (
            <PassedOver />
          ) : state === 'copies' ? (
            <Duplicates key={containing} containing={containing} />
          ) : (
            <VideoList
              key={state + containing}
              state={state === 'all' ? undefined : (state as VideoState)}
              containing={containing}
            />
          )}
        </>
      )}
    </div>
  );
}
