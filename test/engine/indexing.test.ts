import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { VectorLog } from '../../core/library/vector-log.ts';
import { colourModel } from '../support/colour-model.ts';
import { eventually, model, namesFound, newPlaces, open, statesOf, storeFile } from '../support/engine.ts';
import { ffmpeg, H264, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const originals = scratchFolder();
sceneVideo(join(originals, 'red.mp4'), 'red 4');
sceneVideo(join(originals, 'trip', 'blue.mp4'), 'blue 3');
const green = sceneVideo(join(scratchFolder(), 'green.mp4'), 'green 5');
const long = sceneVideo(join(scratchFolder(), 'long.mp4'), 'yellow 100, black 70, green 10', {
  output: ['-movflags', 'faststart'],
});

async function indexed(options = {}) {
  const places = newPlaces();
  cpSync(originals, places.footage, { recursive: true });
  const engine = await open(places.library, options);
  const index = (paths = [places.footage]) => engine.api.index({ paths });
  expect(await index()).toMatchObject({ failed: 0, framesEmbedded: 7 });
  return { ...places, engine, api: engine.api, index, at: (...names) => join(places.footage, ...names) };
}

describe('files are known by their content', () => {
  test('a second index, a new time, a rename, a swap and a move to another drive embed nothing', async () => {
    const { engine, index, at, root, footage, api } = await indexed();
    const expectNothingNew = async (paths?) =>
      expect(await index(paths)).toMatchObject({ indexed: 0, unchanged: 2, failed: 0, framesEmbedded: 0 });
    await expectNothingNew();
    utimesSync(at('red.mp4'), 1e9, 1e9);
    await expectNothingNew();
    for (const [from, to] of [
      ['red.mp4', 'x'],
      ['trip/blue.mp4', 'red.mp4'],
      ['x', 'trip/blue.mp4'],
    ])
      renameSync(at(from), at(to));
    await expectNothingNew();
    expect(await namesFound(engine, 'red')).toEqual(['blue.mp4']);
    renameSync(footage, join(root, 'other drive'));
    await expectNothingNew([join(root, 'other drive')]);
    expect(
      (await api.listVideos()).videos.map(({ path, state, copies }) => [path.includes('other drive'), state, copies]),
    ).toEqual(Array(2).fill([true, 'ready', []]));
    expect((await api.listFolders()).map(({ path }) => path)).toEqual([join(root, 'other drive')]);
  });

  test('a copy is embedded once and shown once, under the folder that was asked for', async () => {
    const { engine, index, at } = await indexed();
    copyFileSync(at('red.mp4'), at('trip', 'copy.mp4'));
    expect(await index()).toMatchObject({ unchanged: 3, framesEmbedded: 0 });
    expect(await namesFound(engine, 'red')).toEqual(['red.mp4']);
    expect(await namesFound(engine, 'red', { filters: { folder: at('trip') } })).toEqual(['copy.mp4']);
  });

  test('an edited file is indexed anew, and what it held before stays searchable, offline', async () => {
    const { api, index, at } = await indexed();
    copyFileSync(green, at('red.mp4'));
    expect(await index()).toMatchObject({ indexed: 1, unchanged: 1, framesEmbedded: 5 });
    expect((await api.search({ text: 'red' })).moments).toMatchObject([{ path: at('red.mp4'), offline: true }]);
    expect((await api.search({ text: 'green' })).moments).toMatchObject([{ path: at('red.mp4'), offline: false }]);
  });
});

test('keeps results and thumbnails from a drive that is unplugged, leaving an empty mount point', async () => {
  const { engine, api, index, footage, root } = await indexed();
  renameSync(footage, join(root, 'away'));
  mkdirSync(footage);
  await index();
  const [moment] = (await api.search({ text: 'blue' })).moments;
  expect([moment.offline, await statesOf(engine)]).toEqual([true, { 'red.mp4': 'offline', 'blue.mp4': 'offline' }]);
  expect(
    (await engine.media(new Request(`http://app/media${mediaPaths.thumbnail(moment.videoId, moment.time)}`))).status,
  ).toBe(200);
  expect(await api.listFolders()).toMatchObject([{ online: false, videos: 2 }]);
  renameSync(join(root, 'away'), footage);
  expect(await index()).toMatchObject({ unchanged: 2, framesEmbedded: 0 });
});

test('one unreadable file is reported with its cause, a truncated one gives what it has, and the rest go on', async () => {
  const { api, index, at } = await indexed();
  writeFileSync(at('empty.mov'), '');
  writeFileSync(at('code.ts'), 'export {};\n');
  writeFileSync(at('cut.mp4'), readFileSync(long).subarray(0, statSync(long).size / 2));
  copyFileSync(green, at('green.mp4'));
  expect(await index()).toMatchObject({
    indexed: 2,
    failed: 1,
    failures: [{ path: at('empty.mov'), error: expect.stringContaining('the file is empty') }],
    notes: [{ path: at('cut.mp4'), note: expect.stringContaining('cut short') }],
  });
  copyFileSync(long, at('empty.mov'));
  await api.retry();
  await eventually(async () => expect((await api.status()).library.states).toMatchObject({ ready: 5, failed: 0 }));
});

test('a long video is spread over the workers, and its moments cross the seams', async () => {
  const { api, index, at } = await indexed();
  copyFileSync(long, at('long.mp4'));
  expect(await index()).toMatchObject({ framesEmbedded: 180 });
  expect((await api.search({ text: 'black' })).moments).toMatchObject([{ start: 100, end: 170 }]);
});

test('still footage is embedded a few times, and a two-second event in it is found', async () => {
  const { api, index, at } = await indexed();
  const scene =
    "color=0x404040:s=320x180:r=2:d=120,noise=alls=12:allf=t,drawbox=c=0x1edc1e:t=fill:enable='between(t,77.3,79.3)'";
  ffmpeg(['-f', 'lavfi', '-i', scene, ...H264, '-g', '50', at('camera.mp4')]);
  expect((await index()).framesEmbedded).toBeLessThan(120 / 10);
  expect((await api.search({ text: 'green' })).moments).toMatchObject([{ start: 78, end: 80 }]);
});

test('removing takes results away, stays removed, gives back the space and leaves the footage', async () => {
  const { engine, api, index, at, library } = await indexed();
  copyFileSync(long, at('trip', 'long.mp4'));
  await index();
  const before = statSync(storeFile(library, 'vectors.log')).size;
  expect(await api.removePaths({ paths: [at('trip')] })).toEqual({ removed: 2 });
  await api.rescan();
  await eventually(async () => expect((await api.status()).indexing.state).toBe('idle'));
  expect([await statesOf(engine), await namesFound(engine, 'blue'), await namesFound(engine, 'red')]).toEqual([
    { 'red.mp4': 'ready' },
    [],
    ['red.mp4'],
  ]);
  expect(statSync(storeFile(library, 'vectors.log')).size).toBeLessThan(before / 10);
  expect(readdirSync(at('trip'))).toHaveLength(2);
  await expect(api.removePaths({ paths: [at('tri')] })).rejects.toThrow(/Nothing at .* is in the library/);
});

describe('watched folders', () => {
  test('pick up new footage once its copy is finished, and catch up after being closed', async () => {
    const { engine, at, library, footage, root } = await indexed({ background: true });
    const [bytes, seen] = [readFileSync(green), new Set()];
    for (let part = 1; part <= 8; part++) {
      writeFileSync(at('trip', 'new.mp4'), bytes.subarray(0, (part * bytes.length) / 8));
      await new Promise((resolve) => setTimeout(resolve, 400));
      seen.add((await statesOf(engine))['new.mp4']);
    }
    await eventually(async () => expect(await namesFound(engine, 'green')).toEqual(['new.mp4']));
    expect([...seen]).not.toContain('failed');

    await engine.close();
    copyFileSync(long, at('long.mp4'));
    renameSync(footage, join(root, 'away'));
    const reopened = await open(library, { background: true });
    await eventually(async () => expect((await reopened.api.status()).library.states.offline).toBe(3));
    renameSync(join(root, 'away'), footage);
    await eventually(async () =>
      expect((await reopened.api.status()).library.states).toMatchObject({ ready: 4, offline: 0 }),
    );
  });
});

test('pausing holds the work, and resuming finishes it', async () => {
  const { engine, api, at, footage } = await indexed();
  copyFileSync(green, at('green.mp4'));
  await api.pause();
  await api.addPaths({ paths: [footage] });
  await eventually(async () =>
    expect(await api.status()).toMatchObject({ indexing: { state: 'paused' }, library: { states: { queued: 1 } } }),
  );
  await api.resume();
  await engine.finishWork();
  expect(await namesFound(engine, 'green')).toEqual(['green.mp4']);
});

test('a full disk pauses with a message, and nothing is lost', async () => {
  const { engine, api, index, at } = await indexed();
  copyFileSync(long, at('long.mp4'));
  const full = vi
    .spyOn(VectorLog.prototype, 'flush')
    .mockRejectedValue(Object.assign(new Error('no space left'), { code: 'ENOSPC' }));
  await expect(index()).rejects.toThrow(/is full. Free some space/);
  expect((await api.status()).indexing).toMatchObject({
    state: 'paused',
    pausedBecause: expect.stringContaining('is full'),
  });
  expect(await namesFound(engine, 'red')).toEqual(['red.mp4']);
  full.mockRestore();
  await api.resume();
  await engine.finishWork();
  expect([(await api.status()).library.frames, await api.check()]).toEqual([187, { ok: true, problems: [] }]);
});

test('a file that keeps killing its worker is set aside, and a worker that dies once is replaced', async () => {
  let grudges = 1;
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    const kills = (path = '') => path.endsWith('poison.mp4') || (path.endsWith('green.mp4') && grudges-- > 0);
    return {
      ...worker,
      postMessage: (message) => (kills(message.argument?.video?.path) ? worker.kill() : worker.postMessage(message)),
    };
  };
  const { engine, index, at } = await indexed({ spawn });
  copyFileSync(green, at('green.mp4'));
  sceneVideo(at('poison.mp4'), 'black 2');
  expect((await index()).failures).toEqual([
    { path: at('poison.mp4'), error: expect.stringMatching(/Set "poison.mp4" aside: .* 4 times in a row/) },
  ]);
  expect(await namesFound(engine, 'green')).toEqual(['green.mp4']);
});

describe('changing model', () => {
  const other = colourModel(scratchFolder(), 4);

  test('is refused in passing, so vectors of two models never mix', async () => {
    const { engine, library } = await indexed();
    await engine.close();
    await expect(open(library, { model: other })).rejects.toThrow(
      /built with Colours 2, whose vectors cannot be mixed with those of Colours 4/,
    );
  });

  test('leaves the old index answering, resumes after a restart, and switches at the end', async () => {
    const { engine, api, library } = await indexed();
    await api.pause();
    await api.useModel({ model: other });
    expect(await api.status()).toMatchObject({
      model: { name: 'Colours 2' },
      modelChange: { done: 0, total: 2 },
      library: { states: { ready: 2 } },
    });
    expect(await namesFound(engine, 'red')).toEqual(['red.mp4']);
    await engine.close();

    const reopened = await open(library, { background: true, model: undefined });
    await eventually(async () => {
      expect(await namesFound(reopened, 'blue')).toEqual(['blue.mp4']);
      expect(await reopened.api.status()).toMatchObject({ model: { name: 'Colours 4' }, modelChange: null });
    });
    await eventually(() => expect(readdirSync(join(library, 'stores'))).toHaveLength(1));
  });

  test('waits for offline footage, and can be called off', async () => {
    const { engine, api, index, at } = await indexed();
    rmSync(at('red.mp4'));
    await index();
    await api.useModel({ model: other });
    await engine.finishWork();
    expect(await api.status()).toMatchObject({ model: { name: 'Colours 2' }, modelChange: { waitingForOffline: 1 } });
    await api.useModel({ model });
    expect([(await api.status()).modelChange, await namesFound(engine, 'red')]).toEqual([null, ['red.mp4']]);
  });

  test('refuses to search with a model whose files have been swapped', async () => {
    const mine = colourModel(scratchFolder());
    const { engine, library } = await indexed({ model: mine });
    await engine.close();
    colourModel(mine, 4);
    await expect(namesFound(await open(library, { access: 'read' }), 'red')).rejects.toMatchObject({
      code: 'model-changed',
    });
  });
});
