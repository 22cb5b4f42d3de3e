// The drives and cards that hold footage, connected or not.
import { HardDrive, Laptop, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Drive } from '../../core/engine/contract/drives.ts';
import { counted, formatBytes } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { change, useListing } from '../app/queries.ts';
import { formatDate } from '../app/text.ts';
import { Button } from '../ui/controls.tsx';
import { confirm } from '../ui/dialogs.tsx';

async function forget({ id, name, connected, offline, atStake }: Drive): Promise<void> {
  const question = connected ? `Forget ${counted(offline, 'offline video')} of “${name}”?` : `Forget “${name}”?`;
  const collected =
    atStake.collectedMoments > 0 ? `, with ${counted(atStake.collectedMoments, 'collected moment')}` : '';
  const loss =
    atStake.videos > 0
      ? `${counted(atStake.videos, 'video')} that Reelseek has seen nowhere else will leave your library${collected}.`
      : 'Reelseek has seen every one of these videos somewhere else too, so none will leave your library.';
  if (
    await confirm(
      question,
      `${loss} Notes on a video leave with it. Do this for footage that is gone for good.`,
      'Forget',
    )
  )
    await api.forgetOffline({ driveId: id });
}

function stateOf({ id, connected, offline, lastSeen }: Drive): string {
  if (!connected) return lastSeen ? `Last seen ${formatDate(lastSeen)}` : 'Not connected';
  const state = id === null ? 'Always here' : 'Connected';
  return offline > 0 ? `${state} · ${offline.toLocaleString()} offline` : state;
}

export function Shelf(): ReactElement | null {
  const drives = useListing('listDrives');
  // With everything on this computer, and all of it there, a shelf has nothing to tell.
  if (!drives?.some(({ id, offline }) => id !== null || offline > 0)) return null;
  return (
    <section className="card-group">
      <h2 className="label">Drives</h2>
      <ul className="folders" aria-label="Drives">
        {drives.map((drive) => {
          const Icon = drive.id === null ? Laptop : drive.connected ? HardDrive : Unplug;
          return (
            <li key={drive.id} className="card row" data-connected={drive.connected}>
              <Icon size={20} aria-hidden />
              <div className="grow" title={drive.mountPoint ?? undefined}>
                <p className="clip strong">{drive.name}</p>
                <p className="muted small clip">{`${counted(drive.videos, 'video')} · ${formatBytes(drive.bytes)}`}</p>
                <p className="muted small">{stateOf(drive)}</p>
              </div>
              {(drive.offline > 0 || !drive.connected) && (
                <Button
                  look="quiet"
                  aria-label={`Forget what is offline on ${drive.name}`}
                  onPress={() => change('listDrives', forget(drive))}
                >
                  Forget…
                </Button>
              )}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
