// Which drive a path is on.
import { isAtOrUnder } from '../base/paths.ts';
import type { Volume } from './volume.ts';

/** In place of an identity, for a drive of which only the mount point is known. */
const PRESUMED = 'at ';

/** Each gives the mount point and the name. */
const USUAL_MOUNT_POINTS = [
  /^(\/Volumes\/([^/]+))\//,
  // Linux desktops mount under the name of the user, which is in lower case.
  /^((?:\/run)?\/media\/(?!usb|sd[a-z]\d)[a-z_][a-z\d_.-]*\/([^/]+))\//,
  /^(\/(?:media|mnt)\/([^/]+))\//,
  /^((\\\\[^\\]+\\[^\\]+))/,
  /^(([ABD-Z]:)\\)/i,
];

/** The drive that a file's path suggests, for when the system cannot be asked: it is unplugged, or has no identity. */
export function presumedVolume(path: string): Volume | undefined {
  for (const pattern of USUAL_MOUNT_POINTS) {
    const [, mountPoint, name] = pattern.exec(path) ?? [];
    if (mountPoint && name) return { identity: PRESUMED + mountPoint, name, mountPoint };
  }
  return undefined;
}

export function isPresumed({ identity }: Pick<Volume, 'identity'>): boolean {
  return identity.startsWith(PRESUMED);
}

/** The innermost of the volumes that hold a path. */
export function volumeAt(volumes: readonly Volume[], path: string): Volume | undefined {
  return volumes
    .filter(({ mountPoint }) => isAtOrUnder(path, mountPoint))
    .toSorted((a, b) => b.mountPoint.length - a.mountPoint.length)[0];
}

/** Where a drive is connected now. Some cameras give all their cards one serial number, so the usual place comes first. */
export function volumeOf(volumes: readonly Volume[], { identity, mountPoint }: Volume): Volume | undefined {
  const same = volumes.filter((volume) => volume.identity === identity);
  return same.find((volume) => volume.mountPoint === mountPoint) ?? same[0];
}
