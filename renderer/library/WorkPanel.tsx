import { Pause, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatSpeed } from '../../core/engine/contract/format.ts';
import type { IndexingStatus } from '../../core/engine/contract/status.ts';
import { activityOf, QUANTISING, timeLeft } from '../../core/engine/contract/stages.ts';
import { api } from '../app/bridge.ts';
import { Message } from '../app/Message.tsx';
import { change } from '../app/queries.ts';
import { attempt, useStatus } from '../app/store.ts';
import { nameOf, percent } from '../app/text.ts';
import { Button, Progress } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';

const GENTLY = { battery: 'as the computer is on battery', heat: 'as the computer is hot' };

function describe(indexing: IndexingStatus): { label: string; detail: string } {
  const { state, stage, filesSeen, progress, speed, active, quantising } = indexing;
  if (quantising !== undefined) return { label: QUANTISING, detail: percent(quantising) };
  if (state === 'scanning') return { label: 'Looking for videos', detail: counted(filesSeen, 'file') };
  if (state === 'paused') return { label: 'Paused', detail: percent(progress) };
  return {
    label: [activityOf(stage ?? 'pictures').full, active[0] && nameOf(active[0].path)].filter(Boolean).join(': '),
    detail: [percent(progress), speed > 0 && formatSpeed(speed), timeLeft(indexing)].filter(Boolean).join(' · '),
  };
}

/** What indexing is doing, when it is doing anything. */
export function WorkPanel(): ReactElement | null {
  const indexing = useStatus((status) => status.indexing);
  if (indexing.state === 'idle') return null;
  const paused = indexing.state === 'paused';
  return (
    <>
      {indexing.pausedBecause && (
        <Callout isError>
          <Message>{indexing.pausedBecause}</Message>
        </Callout>
      )}
      {indexing.gentleBecause && indexing.state === 'indexing' && (
        <Callout
          action={
            <Button onPress={() => change('settings', api.updateSettings({ gentle: false }))}>Use full speed</Button>
          }
        >
          Indexing gently, {GENTLY[indexing.gentleBecause]}.
        </Callout>
      )}
      <div className="card row work">
        <Progress {...describe(indexing)} value={indexing.quantising ?? indexing.progress} />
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
