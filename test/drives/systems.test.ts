// What each system's own programs print, and the volumes that are read from it.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { volumesInFindmnt } from '../../core/drives/linux.ts';
import { macos } from '../../core/drives/macos.ts';
import { presumedVolume, volumeAt } from '../../core/drives/mount-points.ts';
import { outputOf } from '../../core/drives/volume.ts';
import { windows } from '../../core/drives/windows.ts';

const { serials } = vi.hoisted(() => ({ serials: new Map() }));
vi.mock('../../core/drives/volume.ts', () => ({ outputOf: vi.fn() }));
vi.mock('node:fs/promises', async (original) => ({
  ...(await original()),
  stat: async (path) => (serials.has(path) ? { dev: await serials.get(path) } : Promise.reject(new Error('ENOENT'))),
}));

afterEach(() => serials.clear());

test('Linux: drives, cards and shares are known by UUID or address, and the system’s own disks are none', () => {
  const mount = (target, fstype, uuid, label = null, fsroot = '/', source = '/dev/sdx') => {
    return { target, source, fstype, uuid, label, fsroot };
  };
  const filesystems = [
    mount('/', 'btrfs', 'root-uuid', 'fedora', '/root'),
    mount('/home', 'ext4', 'home-uuid'),
    mount('/srv/snapshots', 'btrfs', 'root-uuid', 'fedora', '/snapshots'),
    mount('/run', 'tmpfs', null),
    mount('/mnt/disk', 'ext4', 'hidden-uuid', 'Hidden'),
    mount('/mnt/disk', 'ext4', 'disk-uuid', 'Archive 2'),
    mount('/media/user/0A1B-2C3D', 'exfat', '0A1B-2C3D'),
    mount('/mnt/nas', 'cifs', null, null, '/', '//nas/video'),
  ];
  const volumes = volumesInFindmnt(JSON.stringify({ filesystems }), '/home/user');
  expect(volumes).toEqual([
    { identity: 'disk-uuid', name: 'Archive 2', mountPoint: '/mnt/disk' },
    { identity: '0A1B-2C3D', name: '0A1B-2C3D', mountPoint: '/media/user/0A1B-2C3D' },
    { identity: '//nas/video', name: 'nas', mountPoint: '/mnt/nas' },
  ]);
  expect(['/mnt/disk/a.mp4', '/mnt/disk2/a.mp4'].map((path) => volumeAt(volumes, path)?.name)).toEqual([
    'Archive 2',
    undefined,
  ]);
});

test('macOS: a disk has its own name even where its mount point is numbered, and a share has no user in it', async () => {
  const plist = (name, uuid) =>
    `<dict>\n\t<key>VolumeName</key>\n\t<string>${name}</string>\n\t<key>VolumeUUID</key>\n\t<string>${uuid}</string>\n</dict>`;
  const mounts = [
    '/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)',
    '/dev/disk3s5 on /System/Volumes/Data (apfs, local, journaled, nobrowse)',
    '/dev/disk4s1 on /Volumes/Films on tape (old) (exfat, local, nodev, nosuid, noowners)',
    '/dev/disk5s1 on /Volumes/B & W 1 (msdos, local, nodev, nosuid, noowners)',
    '/dev/disk6s1 on /Volumes/Ejected (msdos, local)',
    '//user@nas._smb._tcp.local/video on /Volumes/video (smbfs, nodev, nosuid, mounted by user)',
  ];
  const plists = { '/dev/disk4s1': plist('Films on tape (old)', 'AAAA'), '/dev/disk5s1': plist('B &amp; W', 'BBBB') };
  vi.mocked(outputOf).mockImplementation(async (program, ...args) =>
    program === '/sbin/mount' ? mounts.join('\n') : (plists[args.at(-1)] ?? Promise.reject(new Error('no such disk'))),
  );
  expect(await macos.list()).toEqual([
    { identity: 'AAAA', name: 'Films on tape (old)', mountPoint: '/Volumes/Films on tape (old)' },
    { identity: 'BBBB', name: 'B & W', mountPoint: '/Volumes/B & W 1' },
    { identity: '//nas._smb._tcp.local/video', name: 'video', mountPoint: '/Volumes/video' },
  ]);
});

describe('Windows', () => {
  test('a drive is known by its serial number under any letter, and a share by its address', async () => {
    serials.set('C:\\', 1n).set('E:\\', 0x1122_3344_0a1b_2c3dn).set('F:\\', 0xbeefn).set('Z:\\', 7n);
    const disks = [
      { DeviceID: 'E:', VolumeName: 'Sommerferien Öland', ProviderName: null },
      { DeviceID: 'F:', VolumeName: '', ProviderName: null },
      { DeviceID: 'Z:', VolumeName: 'Data', ProviderName: '\\\\NAS\\Video' },
    ];
    vi.mocked(outputOf).mockReset().mockResolvedValue(JSON.stringify(disks));
    const expected = [
      { identity: '0A1B2C3D', name: 'Sommerferien Öland', mountPoint: 'E:\\' },
      { identity: '0000BEEF', name: 'Drive 0000-BEEF', mountPoint: 'F:\\' },
      { identity: '\\\\nas\\video', name: '\\\\NAS\\Video', mountPoint: 'Z:\\' },
    ];
    expect([await windows.list(), await windows.list()]).toEqual([expected, expected]);
    expect(outputOf).toHaveBeenCalledTimes(1);
  });

  test('drives are still told apart where PowerShell is forbidden, and a share that hangs is left out', async () => {
    serials.set('G:\\', 0xcafen).set('Y:\\', new Promise(() => {}));
    vi.mocked(outputOf).mockRejectedValue(new Error('blocked by policy'));
    expect(await windows.list()).toEqual([{ identity: '0000CAFE', name: 'Drive 0000-CAFE', mountPoint: 'G:\\' }]);
  });
});

test.each([
  ['/Volumes/Holiday/2019-07 Lisbon/a.mp4', 'Holiday'],
  ['/media/user/Holiday/2019-07 Lisbon/a.mp4', 'Holiday'],
  ['/run/media/user/Holiday/a.mp4', 'Holiday'],
  ['/media/Holiday/2019-07 Lisbon/a.mp4', 'Holiday'],
  ['/media/usb0/2019-07 Lisbon/a.mp4', 'usb0'],
  ['/mnt/disk/2019-07 Lisbon/a.mp4', 'disk'],
  ['E:\\2019-07 Lisbon\\a.mp4', 'E:'],
  ['\\\\nas\\video\\a.mp4', '\\\\nas\\video'],
  ['/mnt/a.mp4', undefined],
  ['C:\\Users\\a.mp4', undefined],
  ['/home/user/2019-07 Lisbon/a.mp4', undefined],
])('a drive that the system cannot name is named by its mount point, never by a folder on it: %s', (path, name) => {
  expect(presumedVolume(path)?.name).toBe(name);
});
