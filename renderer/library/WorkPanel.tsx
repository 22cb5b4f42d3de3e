import { Pause, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatDuration, formatSpeed } from '../../core/engine/contract/format.ts';
import type { IndexingStatus } from '../../core/engine/contract/status.ts';
import { api } from '../app/bridge.ts';
import { attempt, useStatus } from '../app/store.ts';
import { nameOf, percent } from '../app/text.ts';
import { Button, Progress } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';

function describe({ state, filesSeen, progress, speed, framesPerSecond, secondsLeft, active }: IndexingStatus): {
  label: string;
  detail: string;
} {
  if (state === 'scanning') return { label: 'Looking for videos', detail: counted(filesSeen, 'file') };
  if (state === 'paused') return { label: 'Paused', detail: percent(progress) };
  const pace = speed > 0 && `${formatSpeed(speed)} · ${Math.round(framesPerSecond)} frames/s`;
  const detail = [percent(progress), pace, secondsLeft !== null && `${formatDuration(secondsLeft)} left`]
    .filter(Boolean)
    .join(' · ');
  return { label: `Indexing ${nameOf(active[0]?.path ?? '')}`, detail };
}

/** What indexing is doing, when it is doing anything. */
export function WorkPanel(): ReactElement | null {
  const indexing = useStatus((status) => status.indexing);
  if (indexing.state === 'idle') return null;
  const paused = indexing.state === 'paused';
  return (
    <>
      {indexing.pausedBecause && <Callout isError>{indexing.pausedBecause}</Callout>}
      <div className="card row work">
        <Progress {...describe(indexing)} value={indexing.progress} />
        <Button icon={paused ? Play : Pause} onPress={() => attempt(paused ? api.resume() : api.pause())}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
      </div>
    </>
  );
}

export function ModelChange(): ReactElement | null {
  const { model, modelChange } = useStatus((status) => status);
  if (!modelChange) return null;
  const { to, done, total, waitingForOffline } = modelChange;
  const onlyOffline = waitingForOffline > 0 && done + waitingForOffline >= total;
  return (
    <Callout
      action={onlyOffline && <Button onPress={() => attempt(api.finishModelChange())}>Switch without them</Button>}
    >
      Moving to {to.name}: {done.toLocaleString()} of {counted(total, 'video')} done. {model.name} answers your searches
      until then.
      {waitingForOffline > 0 && ` The switch waits for ${counted(waitingForOffline, 'offline video')}.`}
    </Callout>
  );
}
