import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { logFolder, recentFailures } from '../../core/base/log.ts';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { Library } from '../../core/library/library.ts';
import { Batcher } from '../../core/pictures/batcher.ts';
import { TRACKS } from '../../core/tracks/registry.ts';
import { clip, LISBON } from '../facts/read.ts';
import { namesFound, newPlaces, open, statesOf } from '../support/engine.ts';
import { carriedFfmpeg, sceneVideo } from '../support/footage.ts';
import { speakingVideo } from '../support/speech.ts';

beforeEach(() => {
  rmSync(logFolder(), { recursive: true, force: true });
  // The faults are raised where a worker opens the file or starts the FFmpeg program.
  vi.stubEnv('REELSEEK_LIBAV', '0');
});

/** One kind of worker fails on the files that `faults` names, in the ways that faulty-worker.js knows. */
const failing = (worker, faults) => (entry, name) =>
  name === `reelseek-${worker}`
    ? spawnChildProcess(join(import.meta.dirname, 'faulty-worker.js'), `${entry}|${JSON.stringify(faults)}`)
    : spawnChildProcess(entry, name);

const logText = () => readFileSync(join(logFolder(), 'reelseek.log'), 'utf8');
const entryOn = (name) => recentFailures(99).find(({ message }) => message.includes(name));

function clips(footage, ...names) {
  for (const [seed, name] of names.entries()) sceneVideo(join(footage, name), 'red 1', { seed });
}

function spy(object, method, replacement) {
  const original = object[method];
  const mock = vi.spyOn(object, method).mockImplementation(function (...values) {
    return replacement(values, () => original.apply(this, values));
  });
  onTestFinished(() => mock.mockRestore());
  return mock;
}

test('whatever files throw in a worker, the others that share it are indexed, and the log has its stack', async () => {
  const { footage, library } = newPlaces();
  const faults = { 'type.mp4': 'type', 'range.mp4': 'range', 'string.mp4': 'string', 'drive.mp4': 'drive' };
  const good = ['a.mp4', 'b.mp4', 'c.mp4', 'd.mp4'];
  clips(footage, ...Object.keys(faults).flatMap((name, at) => [name, good[at]]));
  const engine = await open(library, { spawn: failing('ingest', faults) });
  const { failures } = await engine.api.index({ paths: [footage] });
  expect(failures.map(({ error }) => error)).toEqual([
    expect.stringMatching(/"drive.mp4": EIO.* Check the file's drive/),
    expect.stringMatching(/"range.mp4": Reelseek failed on it \(Invalid array length\)/),
    expect.stringMatching(/"string.mp4": Reelseek failed on it/),
    expect.stringMatching(/"type.mp4": Reelseek failed on it/),
  ]);
  expect((await namesFound(engine, 'red')).toSorted()).toEqual(good);
  expect(entryOn('type.mp4').message).toContain('TypeError');
  expect(entryOn('type.mp4').at[0]).toMatch(/faulty-worker\.js:\d+/);
});

test('a picture that the model fails on costs its own clip, and not the others in its batch', async () => {
  const batches = [];
  const batcher = new Batcher({
    async embed(pictures) {
      batches.push(pictures);
      if (pictures.includes(0)) throw new Error('bad picture');
      return Float32Array.from(pictures);
    },
  });
  const read = (pictures) => batcher.withReader(async (embed) => [...(await embed(await Promise.resolve(pictures)))]);
  const results = await Promise.allSettled([read([1, 2]), read([0, 3]), read([4])]);
  expect(batches[0]).toEqual([1, 2, 0, 3, 4]);
  expect(results).toMatchObject([{ value: [1, 2] }, { reason: { message: 'bad picture' } }, { value: [4] }]);
});

test('a file that every track fails on keeps its pictures, and what was thrown stays out of the log', async () => {
  const { footage, library } = newPlaces();
  for (const [name, colour] of Object.entries({ 'bad.mp4': 'red', 'good.mp4': 'blue' }))
    speakingVideo(join(footage, name), { colour, seconds: 1, sound: '[0]volume=0' });
  const engine = await open(library, { spawn: failing('tracks', { 'bad.mp4': 'type' }) });
  const { failed, notes } = await engine.api.index({ paths: [footage], with: ['speech', 'text', 'people'] });
  expect([failed, notes.map(({ path }) => basename(path))]).toEqual([0, ['bad.mp4', 'bad.mp4', 'bad.mp4']]);
  expect((await engine.api.status()).tracks).toMatchObject(Array(3).fill({ done: 1, failed: 1 }));
  expect(entryOn('bad.mp4').at[0]).toMatch(/faulty-worker\.js:\d+/);
  expect(logText()).not.toContain('secret');
});

test('findings that cannot be stored cost their own video', async () => {
  const { footage, library } = newPlaces();
  clips(footage, 'a.mp4', 'b.mp4', 'c.mp4');
  for (const name of ['a', 'b', 'c']) writeFileSync(join(footage, `${name}.srt`), '0:00 --> 0:01\nHello');
  spy(Library.prototype, 'append', ([, { videoId }], append) => (videoId === 1 ? null.x : append()));
  spy(TRACKS.speech, 'store', ([database, { videoId }], store) =>
    videoId === 2 ? database.run('insert into speech_lines (id) values (null)') : store(),
  );
  const { api } = await open(library);
  expect(await api.index({ paths: [footage] })).toMatchObject({
    indexed: 2,
    failed: 1,
    notes: [{ note: expect.stringContaining('constraint failed') }],
  });
});

test.each([
  ['full', /The disk that holds "\/temporary\/folder" is full/],
  ['model', /Indexing cannot go on: .*tokens\.json/],
])('a fault of the computer (%s) pauses indexing, and no file is blamed', async (fault, reason) => {
  const { footage, library } = newPlaces();
  clips(footage, 'a.mp4');
  const engine = await open(library, { spawn: failing('ingest', { 'a.mp4': fault }) });
  await expect(engine.api.index({ paths: [footage] })).rejects.toThrow(reason);
  expect(await statesOf(engine)).not.toEqual({ 'a.mp4': 'failed' });
});

test('an FFmpeg that goes missing pauses indexing, which goes on when it is back', async () => {
  const { root, footage, library } = newPlaces();
  mkdirSync(join(root, 'bin'));
  const program = join(root, 'bin', basename(carriedFfmpeg));
  copyFileSync(carriedFfmpeg, program);
  vi.stubEnv('REELSEEK_FFMPEG', program);
  onTestFinished(() => vi.unstubAllEnvs());
  const { api } = await open(library);
  await api.index({ paths: [sceneVideo(join(footage, 'red.mp4'), 'red 1')] });
  renameSync(program, `${program}.away`);
  // It has another size, as the decoder that is still running would read a second clip like the first.
  const paths = [sceneVideo(join(footage, 'blue.mp4'), 'blue 1', { size: '80x48' })];
  await expect(api.index({ paths })).rejects.toThrow(/Could not start ".*ffmpeg.*" \(ENOENT\)/);
  expect((await api.status()).library.states.failed).toBe(0);
  renameSync(`${program}.away`, program);
  expect(await api.index({ paths })).toMatchObject({ indexed: 1, failed: 0 });
});

test('a sidecar that its parser fails on is named, and costs only what it says', async () => {
  const { footage, library } = newPlaces();
  clip(join(footage, 'a.mp4'), { location: LISBON });
  writeFileSync(join(footage, 'a.xmp'), '<a/>');
  const { api } = await open(library, { spawn: failing('facts', { 'a.xmp': 'type' }) });
  expect((await api.index({ paths: [footage] })).notes).toEqual([
    { path: join(footage, 'a.mp4'), note: expect.stringMatching(/date, place or camera .* "a.xmp"/) },
  ]);
  expect((await api.listVideos()).videos).toMatchObject([{ place: { name: 'Lisbon' } }]);
  expect(entryOn('a.xmp').at[0]).toMatch(/faulty-worker\.js:\d+/);
  expect(logText()).not.toContain('secret');
});

test.each([
  ['cannot be settled even from its name', { clues: 'not JSON' }, {}],
  ['the catalogue refuses', {}, { date: { local: null } }],
])('a video whose facts %s is dated by its file, and the rest go on', async (_, spoiltJob, spoiltFacts) => {
  const { footage, library } = newPlaces();
  for (const name of ['good.mp4', 'bad.mp4']) clip(join(footage, name), { location: LISBON });
  const isBad = ({ files }) => files[0].path.endsWith('bad.mp4');
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    if (name !== 'reelseek-facts') return worker;
    const spoilt = (message) => message.argument.map((job) => (isBad(job) ? { ...job, ...spoiltJob } : job));
    return {
      ...worker,
      postMessage: (message) => worker.postMessage({ ...message, argument: spoilt(message) }),
      onMessage: (listener) =>
        worker.onMessage((data) =>
          listener(data.news && isBad(data.news) ? { ...data, news: { ...data.news, ...spoiltFacts } } : data),
        ),
    };
  };
  const { api } = await open(library, { spawn });
  expect(await api.index({ paths: [footage] })).toMatchObject({
    indexed: 2,
    notes: [{ path: join(footage, 'bad.mp4') }],
  });
  expect((await api.listVideos()).videos).toMatchObject([{ place: null }, { place: { name: 'Lisbon' } }]);
});
