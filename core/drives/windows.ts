// Windows: a file's device number is its volume's serial number, and PowerShell has the labels.
import { stat } from 'node:fs/promises';
import { withPatience } from '../base/patience.ts';
import { outputOf, type VolumeSource } from './volume.ts';

interface LogicalDisk {
  DeviceID: string;
  VolumeName: string | null;
  /** The address of a share that has been given a letter. */
  ProviderName: string | null;
}

/** A and B are for floppy disks. */
const LETTERS = 'CDEFGHIJKLMNOPQRSTUVWXYZ'.split('').map((letter) => `${letter}:`);
const LIST_DISKS =
  '[Console]::OutputEncoding = New-Object Text.UTF8Encoding $false; ConvertTo-Json @(Get-CimInstance Win32_LogicalDisk | Select-Object DeviceID, VolumeName, ProviderName)';

/** A share that has dropped keeps a thread waiting, so it is not asked again until it has answered. */
const asking = new Map<string, Promise<string | null>>();

function serialOf(letter: string): Promise<string | null> {
  const serial =
    asking.get(letter) ??
    stat(`${letter}\\`, { bigint: true })
      // Some releases of Node give NTFS's 64 bits, and others the usual 32 of them.
      .then(({ dev }) => BigInt.asUintN(32, dev).toString(16).toUpperCase().padStart(8, '0'))
      .catch(() => null)
      .finally(() => asking.delete(letter));
  asking.set(letter, serial);
  return withPatience(serial, null);
}

async function mounted(): Promise<{ letter: string; serial: string }[]> {
  const letters = LETTERS.filter((letter) => letter !== (process.env.SystemDrive ?? 'C:').toUpperCase());
  const serials = await Promise.all(letters.map(serialOf));
  return letters.flatMap((letter, at) => (serials[at] ? { letter, serial: serials[at] } : []));
}

/** Where policy forbids PowerShell, drives are still told apart, and named by their serial numbers. */
function logicalDisks(): Promise<LogicalDisk[]> {
  return outputOf('powershell.exe', '-NoProfile', '-NonInteractive', '-Command', LIST_DISKS)
    .then((json) => JSON.parse(json) as LogicalDisk[])
    .catch(() => []);
}

/** PowerShell takes half a second to start, so it is asked only when the drives have changed. */
let described: { drives: string; disks: Promise<LogicalDisk[]> } | undefined;

export const windows: VolumeSource = {
  async list() {
    const present = await mounted();
    if (present.length === 0) return [];
    const drives = JSON.stringify(present);
    if (described?.drives !== drives) described = { drives, disks: logicalDisks() };
    const disks = await described.disks;
    return present.map(({ letter, serial }) => {
      const disk = disks.find(({ DeviceID }) => DeviceID === letter);
      // Two shares of one server's disk have the same serial number.
      const share = disk?.ProviderName;
      return {
        identity: share?.toLowerCase() ?? serial,
        name: share ?? (disk?.VolumeName || `Drive ${serial.slice(0, 4)}-${serial.slice(4)}`),
        mountPoint: `${letter}\\`,
      };
    });
  },
  signature: async () => JSON.stringify(await mounted()),
};
