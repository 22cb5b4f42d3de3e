// The drives, cards and shares that are connected now.
import { logFailure } from '../base/log.ts';
import { linux } from './linux.ts';
import { macos } from './macos.ts';
import type { Volume, VolumeSource } from './volume.ts';
import { windows } from './windows.ts';

/** One card can take another's place and leave the signature as it was, so a listing is not trusted for long. */
const TRUSTED_MS = 3000;

const source = (): VolumeSource =>
  process.platform === 'win32' ? windows : process.platform === 'darwin' ? macos : linux;

let recent: { at: number; volumes: Promise<Volume[]> } | undefined;
let hasFailed = false;

/** Where the system will not say, there are none, and drives are known by their mount points alone. */
export function listVolumes(): Promise<Volume[]> {
  const volumes = source()
    .list()
    .catch((error: unknown) => {
      if (!hasFailed) logFailure('drives', error);
      hasFailed = true;
      return [];
    });
  recent = { at: performance.now(), volumes };
  return volumes;
}

/** For those who ask once for each of many videos. */
export function recentVolumes(): Promise<Volume[]> {
  return recent && performance.now() - recent.at < TRUSTED_MS ? recent.volumes : listVolumes();
}

export function mountSignature(): Promise<string> {
  return source()
    .signature()
    .catch(() => '');
}
