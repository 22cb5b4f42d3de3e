import { Activity, FolderOpen, Layers, type LucideIcon, Search, Settings, Users } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatDuration } from '../../core/engine/contract/format.ts';
import { activityOf } from '../../core/engine/contract/stages.ts';
import { HistoryButtons } from '../navigation/HistoryButtons.tsx';
import { Progress } from '../ui/controls.tsx';
import { type Screen, show, useApp, useStatus } from './store.ts';
import { percent } from './text.ts';

const LINKS: [Screen, string, LucideIcon][] = [
  ['search', 'Search', Search],
  ['people', 'People', Users],
  ['collections', 'Collections', Layers],
  ['library', 'Library', FolderOpen],
  ['controller', 'Controller', Activity],
  ['settings', 'Settings', Settings],
];

function Work(): ReactElement {
  const { indexing, library, download } = useStatus((status) => status);
  const { state, stage, progress, secondsLeft } = indexing;
  if (download)
    return (
      <Progress label="Downloading" value={download.receivedBytes / download.totalBytes || 0} detail="The model" />
    );
  if (state === 'idle')
    return (
      <p className="sidebar-total">
        {counted(library.videos, 'video')}
        <br />
        {formatDuration(library.seconds)} searchable
      </p>
    );
  const label = { scanning: 'Scanning', indexing: activityOf(stage ?? 'pictures').brief, paused: 'Paused' }[state];
  return (
    <Progress
      label={label}
      value={progress}
      detail={secondsLeft === null ? percent(progress) : `${formatDuration(secondsLeft)} left`}
    />
  );
}

export function Sidebar(): ReactElement {
  const screen = useApp((state) => state.screen);
  const needsAttention = useStatus(
    ({ library, indexing }) => library.states.failed > 0 || indexing.pausedBecause !== null,
  );
  return (
    <nav className="sidebar" aria-label="Screens">
      <div className="brand">
        <img src="./icon.svg" alt="" width={30} height={30} />
        <span>Reelseek</span>
      </div>
      <HistoryButtons />
      {LINKS.map(([target, label, Icon]) => (
        <button
          key={target}
          className="screen-link"
          aria-current={target === screen ? 'page' : undefined}
          onClick={() => show(target)}
        >
          <Icon size={18} aria-hidden />
          <span>{label}</span>
          {target === 'library' && needsAttention && <i className="attention" title="Something needs your attention" />}
        </button>
      ))}
      <div className="sidebar-work">
        <Work />
      </div>
    </nav>
  );
}
