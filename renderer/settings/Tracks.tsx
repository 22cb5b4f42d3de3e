import type { ReactElement } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import { type IndexedTrackName, indexingOf, type TrackStatus } from '../../core/engine/contract/tracks.ts';
import { api } from '../app/bridge.ts';
import { attempt, useStatus } from '../app/store.ts';
import { Switch } from '../ui/controls.tsx';
import { confirm } from '../ui/dialogs.tsx';

/** Asks first where switching off deletes something. */
export async function switchTrack(name: IndexedTrackName, on: boolean): Promise<void> {
  const { label, warning } = indexingOf(name).setting;
  if (!on && warning && !(await confirm(`Switch off “${label}”?`, warning, 'Switch off and delete'))) return;
  await api.chooseTracks(on ? { with: [name] } : { without: [name] });
}

function Track({ name, on, done, failed }: TrackStatus): ReactElement {
  const { label, explanation } = indexingOf(name).setting;
  return (
    <div className="track-choice">
      <Switch isSelected={on} onChange={(next) => attempt(switchTrack(name, next))}>
        {label}
      </Switch>
      <p className="muted small">
        {explanation}
        {done > 0 && ` Read in ${counted(done, 'video')}.`}
        {failed > 0 && ` It failed in ${failed}.`}
      </p>
    </div>
  );
}

export function Tracks(): ReactElement {
  const tracks = useStatus((status) => status.tracks);
  return (
    <>
      {tracks.map((track) => (
        <Track key={track.name} {...track} />
      ))}
    </>
  );
}
