import { appendFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { recentFailures } from '../../core/base/log.ts';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { childWatch } from '../../core/media/process.ts';
import { eventually, namesFound, newPlaces, open, storeFile } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';

const { root, footage, library } = newPlaces();
const path = sceneVideo(join(footage, 'red.mp4'), 'red 2');
// Longer than a stream reads ahead.
appendFileSync(path, Buffer.alloc(2 ** 22));
const original = readFileSync(path);
const media = (engine, kind) => engine.media(new Request(`http://app/media/${kind}/1`));
const lastFailure = (from) => recentFailures(99).findLast(({ source }) => source === from);

beforeAll(async () => {
  const engine = await open(library);
  await engine.api.index({ paths: [footage] });
  await engine.close();
});

test('a rebuild that fails says so, and the old index still answers', async () => {
  let isFailing = true;
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    return isFailing && name === 'reelseek-index' ? { ...worker, postMessage: () => worker.kill() } : worker;
  };
  const engine = await open(library, { spawn });
  await expect(engine.api.rebuildIndex({})).rejects.toMatchObject({ code: 'rebuild-failed' });
  isFailing = false;
  expect([(await engine.api.controller()).rebuild, await namesFound(engine, 'red')]).toEqual([null, ['red.mp4']]);
});

test('a snapshot that cannot be used is named in the log', async () => {
  writeFileSync(storeFile(library, 'graph-0.snapshot'), 'rubbish');
  expect(await namesFound(await open(library), 'red', { mode: 'graph' })).toEqual(['red.mp4']);
  expect(lastFailure('graph')).toMatchObject({ code: 'snapshot-unusable' });
});

test('a video that cannot be read to its end is not served as if it were whole', async () => {
  const engine = await open(library);
  const response = await media(engine, 'video');
  onTestFinished(() => writeFileSync(path, original));
  truncateSync(path, 2 ** 20);
  await expect(response.arrayBuffer()).rejects.toThrow(/"red.mp4": it became shorter/);
  expect(lastFailure('media').message).toContain('red.mp4');
});

test('a transcode whose FFmpeg dies is not served as if it were whole', async () => {
  const engine = await open(library);
  let running;
  const note = (pids) => (running = pids);
  childWatch.on('change', note);
  const response = await media(engine, 'transcode');
  childWatch.off('change', note);
  process.kill(running.at(-1), 'SIGKILL');
  await expect(response.arrayBuffer()).rejects.toThrow(/Could not read "red.mp4"/);
  expect((await (await media(engine, 'transcode')).arrayBuffer()).byteLength).toBeGreaterThan(0);
});

test('a video is not served as if it were whole when its library closes', async () => {
  const engine = await open(library);
  const response = await media(engine, 'video');
  await engine.close();
  await expect(response.arrayBuffer()).rejects.toThrow(/Premature close/);
});

test.each([undefined, 'same'])('exports with the ticket %s do not lose track of each other', async (ticket) => {
  let started = 0;
  // The first export’s worker is never told what to do.
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    return name === 'reelseek-task' && ++started === 1 ? { ...worker, postMessage() {} } : worker;
  };
  const { api } = await open(library, { spawn });
  const selections = [{ videoId: 1, start: 0, end: 1, time: 0 }];
  const exported = (name) => api.export({ selections, format: 'csv', destination: join(root, name), ticket });
  const slow = exported(`slow-${ticket}.csv`).catch((error) => error.code);
  await eventually(() => expect(started).toBe(1));
  expect(existsSync((await exported(`quick-${ticket}.csv`)).files[0])).toBe(true);
  await api.cancelExport({ ticket: ticket ?? '' });
  expect(await slow).toBe('cancelled');
});
