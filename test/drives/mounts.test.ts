// Real file systems on loop devices, through the command line. Only root can mount them.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli, cliJson, model, newPlaces } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';

function formatted(root, label) {
  const image = join(root, `${label}.img`);
  writeFileSync(image, '');
  truncateSync(image, 16e6);
  spawnSync('mkfs.ext4', ['-q', '-L', label, image]);
  return image;
}

function mount(image, point, options = 'loop') {
  mkdirSync(point, { recursive: true });
  onTestFinished(() => void spawnSync('umount', [point]));
  return spawnSync('mount', ['-o', options, image, point]).status === 0;
}

const eject = (point) => execFileSync('umount', [point]);
const CANNOT_MOUNT = 'needs Linux, root and a loop device';

test('two cards take turns at one mount point, and one comes back at another', async (context) => {
  const { root, library } = newPlaces();
  const [E, F] = [join(root, 'E'), join(root, 'F')];
  const [a, b] = ['Card A', 'Card B'].map((label) => formatted(root, label));
  const run = (...args) => cliJson(...args, '--library', library);
  context.skip(!mount(a, E), CANNOT_MOUNT);
  const clip = sceneVideo(join(E, 'DCIM', 'C0001.MP4'), 'red 6');
  await run('index', E, '--model', model, '--without', 'speech');
  await run('collections', 'add', 'Kept', clip, '--start', '4', '--end', '5');
  eject(E);
  mount(b, E);
  sceneVideo(clip, 'blue 2');
  await run('index', E);
  expect((await cli('collections', 'show', 'Kept', '--library', library)).stdout).toContain('Connect Card A.');
  mount(a, F);
  expect(await run('index', E)).toMatchObject({ framesEmbedded: 0 });
  expect((await run('list')).videos).toMatchObject([
    { path: clip, state: 'ready', drive: 'Card B' },
    { path: join(F, 'DCIM', 'C0001.MP4'), state: 'ready', drive: 'Card A' },
  ]);
  eject(E);
  expect(await run('drives', 'forget', 'card b')).toEqual({ removed: 1 });
  expect((await run('drives')).drives).toMatchObject([{ name: 'Card A', connected: true, mountPoint: F }]);
});

test('a library on a read-only drive is refused for indexing with the cause, and can be searched', async (context) => {
  const { root, footage } = newPlaces();
  const [image, point] = [formatted(root, 'Library'), join(root, 'drive')];
  context.skip(!mount(image, point), CANNOT_MOUNT);
  sceneVideo(join(footage, 'red.mp4'), 'red 2');
  const index = () => cli('index', footage, '--model', model, '--without', 'speech', '--library', point);
  await index();
  eject(point);
  mount(image, point, 'loop,ro');
  expect(await index()).toMatchObject({ status: 1, stderr: expect.stringContaining('its drive is read-only') });
  expect((await cliJson('search', 'red', '--library', point)).moments).toHaveLength(1);
});
