// The library's drives, each with its footage and whether it is connected.
import { Slice } from '../../base/slices.ts';
import { isPresumed, volumeOf } from '../../drives/mount-points.ts';
import { listVolumes } from '../../drives/volumes.ts';
import type { Database } from '../../library/database.ts';
import { type DriveTotals, listDrives, totalsByDrive } from '../../library/drives.ts';
import type { Drive } from '../contract/drives.ts';
import { exists } from './presence.ts';

const OWN_DISK = 'This computer';
const VIDEOS_AT_ONCE = 1000;
const SUMMED = ['videos', 'missing', 'onlyHere', 'collectedMoments', 'bytes', 'seconds'] as const;

async function totalsOf(database: Database, unplugged: readonly number[]): Promise<Map<number | null, DriveTotals>> {
  const totals = new Map<number | null, DriveTotals>();
  const [lastId = 0] = database.column<number>('select id from videos order by id desc limit 1');
  const slice = new Slice();
  for (let first = 0; first <= lastId; first += VIDEOS_AT_ONCE) {
    if (slice.isOver) await slice.next();
    for (const part of totalsByDrive(database, first, first + VIDEOS_AT_ONCE, unplugged)) {
      const sum = totals.get(part.driveId);
      if (sum) for (const name of SUMMED) sum[name] += part[name];
      else totals.set(part.driveId, part);
    }
  }
  return totals;
}

function footageIn(totals: DriveTotals): Pick<Drive, 'videos' | 'bytes' | 'seconds' | 'offline' | 'atStake'> {
  const { videos, bytes, seconds, missing, onlyHere, collectedMoments } = totals;
  return { videos, bytes, seconds, offline: missing, atStake: { videos: onlyHere, collectedMoments } };
}

/** The computer's own disk comes first, if it has footage, and then the others by name. */
export async function describeShelf(database: Database): Promise<Drive[]> {
  const [known, volumes] = [listDrives(database), await listVolumes()];
  const unplugged: number[] = [];
  for (const drive of known)
    if (isPresumed(drive) ? !(await exists(drive.mountPoint)) : !volumeOf(volumes, drive)) unplugged.push(drive.id);
  const totals = await totalsOf(database, unplugged);
  const drives = known.flatMap((drive): Drive[] => {
    const total = totals.get(drive.id);
    if (!total) return [];
    const volume = volumeOf(volumes, drive);
    const connected = isPresumed(drive) ? total.missing < total.videos : volume !== undefined;
    const { name, mountPoint } = volume ?? drive;
    const lastSeen = connected ? Date.now() : drive.seenAt;
    return [{ id: drive.id, name, connected, mountPoint, lastSeen, ...footageIn(total) }];
  });
  const own = totals.get(null);
  if (!own) return drives;
  return [
    { id: null, name: OWN_DISK, connected: true, mountPoint: null, lastSeen: Date.now(), ...footageIn(own) },
    ...drives,
  ];
}
