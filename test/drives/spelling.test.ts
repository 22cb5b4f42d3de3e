// A file system that ignores case, as those of Windows and macOS do.
import { readdirSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { truePaths } from '../../core/base/true-path.ts';
import { newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';

const { disk } = vi.hoisted(() => ({ disk: { find: (path) => path } }));

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const names = ['stat', 'readdir', 'realpath', 'access', 'open'];
  const forgiving = names.map((name) => [name, (path, ...rest) => real[name](disk.find(path), ...rest)]);
  return { ...real, ...Object.fromEntries(forgiving) };
});

function ignoreCaseUnder(root) {
  disk.find = (path) => {
    if (typeof path !== 'string' || !path.startsWith(`${root}/`)) return path;
    const [folder, name] = [disk.find(dirname(path)), basename(path)];
    return join(folder, readdirSync(folder).find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
  };
}

async function indexed() {
  const { root, library } = newPlaces();
  sceneVideo(join(root, 'Footage', 'Red.mp4'), 'red 2');
  const { api } = await open(library);
  const index = (name) => api.index({ paths: [join(root, name)], without: ['speech'] });
  await index('Footage');
  const paths = async () =>
    [await api.listFolders(), (await api.listVideos()).videos]
      .flat()
      .map(({ path, copies = [] }) => [path, ...copies].join().slice(root.length));
  return { root, api, index, paths };
}

test('a folder that is named in another case is the same folder, to add and to remove', async () => {
  const { root, api, index, paths } = await indexed();
  ignoreCaseUnder(root);
  expect(await index('footage')).toMatchObject({ unchanged: 1 });
  expect(await paths()).toEqual(['/Footage', '/Footage/Red.mp4']);
  expect(await api.removePaths({ paths: [join(root, 'FOOTAGE')] })).toEqual({ removed: 1 });
});

test('a folder or a file that is renamed only in case is followed, and two spellings of a root become one', async () => {
  const { root, index, paths } = await indexed();
  renameSync(join(root, 'Footage'), join(root, 'footage'));
  sceneVideo(join(root, 'Footage', 'Blue.mp4'), 'blue 2');
  await index('footage');
  await index('Footage');
  expect(await paths()).toEqual(['/Footage', '/footage', '/Footage/Blue.mp4', '/footage/Red.mp4']);

  renameSync(join(root, 'Footage', 'Blue.mp4'), join(root, 'footage', 'BLUE.mp4'));
  renameSync(join(root, 'Footage'), join(root, 'away'));
  ignoreCaseUnder(root);
  expect(await index('footage')).toMatchObject({ framesEmbedded: 0 });
  expect(await paths()).toEqual(['/footage', '/footage/BLUE.mp4', '/footage/Red.mp4']);
});

test('where case matters, a path that does not exist is not taken for its neighbour', async () => {
  const { root } = newPlaces();
  sceneVideo(join(root, 'Footage', 'Red.mp4'), 'red 1');
  expect(await truePaths([join(root, 'footage')])).toEqual([join(root, 'footage')]);
});
