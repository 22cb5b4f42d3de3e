// Linux: util-linux's findmnt, which has each file system's UUID and label without privileges.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { posix } from 'node:path';
import { outputOf, type Volume, type VolumeSource } from './volume.ts';

interface Mount {
  target: string;
  source: string | null;
  fstype: string | null;
  uuid: string | null;
  label: string | null;
  /** The folder of the file system that is mounted: not `/` for a bind mount or a subvolume. */
  fsroot: string | null;
}

/** Assistants and services start Reelseek with next to no `PATH`. */
const FINDMNT = ['/usr/bin/findmnt', '/bin/findmnt'].find(existsSync) ?? 'findmnt';
const COLUMNS = 'TARGET,SOURCE,FSTYPE,UUID,LABEL,FSROOT';
const SHARE_TYPES = /^(cifs|smb3|nfs4?|fuse\.(sshfs|rclone))$/;
const SYSTEM_MOUNT_POINTS = /^\/(boot(\/efi)?|efi|home|opt|tmp|usr|var)?$/;

export function volumesInFindmnt(json: string, home: string): Volume[] {
  const { filesystems } = JSON.parse(json) as { filesystems: Mount[] };
  // A later mount hides an earlier one at the same point.
  const mounts = [...new Map(filesystems.map((mount) => [mount.target, mount])).values()];
  const isSystem = ({ target }: Mount): boolean => SYSTEM_MOUNT_POINTS.test(target) || target === home;
  const systemUuids = new Set(mounts.filter(isSystem).map(({ uuid }) => uuid));
  return mounts.flatMap((mount) => {
    const { target, source, fstype, uuid, label, fsroot } = mount;
    const known = SHARE_TYPES.test(fstype ?? '') ? source : systemUuids.has(uuid) ? null : uuid;
    if (!known || isSystem(mount)) return [];
    const identity = fsroot && fsroot !== '/' ? `${known}${fsroot}` : known;
    return { identity, name: label || posix.basename(target), mountPoint: target };
  });
}

export const linux: VolumeSource = {
  list: async () => volumesInFindmnt(await outputOf(FINDMNT, '--json', '--list', '--output', COLUMNS), homedir()),
  signature: () => readFile('/proc/self/mountinfo', 'utf8'),
};
