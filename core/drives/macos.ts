// macOS: `mount` says what is under /Volumes, and diskutil has each disk's UUID and name.
import { readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import { outputOf, type Volume, type VolumeSource } from './volume.ts';

/** `/dev/disk4s1 on /Volumes/NO NAME (msdos, local, nodev)` */
const MOUNT_LINE = /^(.+?) on (\/Volumes\/[^/\n]+) \([^()\n]*\)$/gm;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

function plistString(plist: string, key: string): string | undefined {
  const value = new RegExp(`<key>${key}</key>\\s*<string>([^<]*)</string>`).exec(plist)?.[1];
  return value?.replaceAll(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}

async function volumeAt(source: string, mountPoint: string): Promise<Volume[]> {
  const folder = posix.basename(mountPoint);
  // A share is the same whoever has logged in to it.
  if (!source.startsWith('/dev/')) return [{ identity: source.replace(/^\/\/[^/]*@/, '//'), name: folder, mountPoint }];
  // It may have been ejected since it was listed.
  const plist = await outputOf('/usr/sbin/diskutil', 'info', '-plist', source).catch(() => '');
  const identity = plistString(plist, 'VolumeUUID') ?? plistString(plist, 'DiskUUID');
  // A second drive of one name is mounted as "Name 1".
  return identity ? [{ identity, name: plistString(plist, 'VolumeName') || folder, mountPoint }] : [];
}

export const macos: VolumeSource = {
  async list() {
    const mounts = [...(await outputOf('/sbin/mount')).matchAll(MOUNT_LINE)];
    return (await Promise.all(mounts.map(([, source, mountPoint]) => volumeAt(source!, mountPoint!)))).flat();
  },
  signature: async () => (await readdir('/Volumes')).join('/'),
};
