import { ReelseekError } from '../../core/base/errors.ts';
import { fold } from '../../core/base/fold.ts';
import type { Drive } from '../../core/engine/contract/drives.ts';
import { counted, formatBytes } from '../../core/engine/contract/format.ts';
import type { LibraryCommand } from '../command.ts';
import { table } from '../terminal.ts';

function stateOf({ connected, mountPoint, lastSeen }: Drive): string {
  if (connected) return mountPoint ? `at ${mountPoint}` : '';
  return lastSeen
    ? `last seen ${new Date(lastSeen).toLocaleDateString(undefined, { dateStyle: 'medium' })}`
    : 'not connected';
}

function driveLines(drives: readonly Drive[]): string[] {
  const rows = drives.map((drive) => {
    const { id, name, videos, offline, bytes } = drive;
    return [String(id ?? 0), name, String(videos), String(offline), formatBytes(bytes), stateOf(drive)];
  });
  return table([['NUMBER', 'DRIVE', 'VIDEOS', 'OFFLINE', 'SIZE', ''], ...rows]);
}

/** Cards often share a name, and a name may be a number, so a number counts first. */
function driveCalled(drives: readonly Drive[], text: string): Drive {
  const numbered = drives.filter(({ id }) => String(id ?? 0) === text);
  const [drive, another] = numbered.length > 0 ? numbered : drives.filter(({ name }) => fold(name) === fold(text));
  if (!drive) throw new ReelseekError('not-found', `There is no drive "${text}". See "reelseek drives".`);
  if (another)
    throw new ReelseekError('invalid', `Several drives are called "${text}". Give its number from "reelseek drives".`);
  return drive;
}

export function addDriveCommands(program: LibraryCommand): void {
  const group = program.command('drives').description('show the drives and cards that hold your footage');

  group
    .command('list', { isDefault: true })
    .description('show each drive, its footage and when it was last seen')
    .reads(async ({ api }) => {
      const drives = await api.listDrives();
      return { json: { drives }, lines: drives.length > 0 ? driveLines(drives) : ['No footage yet.'] };
    });

  group
    .command('forget')
    .description(
      'take the videos that are offline on a drive out of the library, with their collected moments and notes',
    )
    .argument('<drive>', 'its name or number')
    .writes(async ({ api }, text: string) => {
      const { id, name } = driveCalled(await api.listDrives(), text);
      const result = await api.forgetOffline({ driveId: id });
      return { json: result, lines: [`Forgot ${counted(result.removed, 'offline file')} of ${name}.`] };
    });
}
