import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import { ShardSet } from '../../core/engine/graph/shard-set.ts';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { toFloat16, VectorLog } from '../../core/library/vector-log.ts';
import { eventually, namesFound, newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { row, wanderingStream } from '../support/vectors.ts';

const { footage, library } = newPlaces();
const dated = (year) => ['-metadata', `creation_time=${year}-06-01T12:00:00Z`];
const story = sceneVideo(join(footage, '2019', 'story.mp4'), 'red 4, black 6, blue 4, black 6, red 3', {
  output: dated(2019),
});
sceneVideo(join(footage, '2021', 'tall.mp4'), 'blue 3, black 5, green 4, red 2', {
  size: '48x64',
  seed: 1,
  output: dated(2021),
});
utimesSync(
  sceneVideo(join(footage, '2021', 'undated.mp4'), 'yellow 130', { seed: 2 }),
  new Date(2015, 0),
  new Date(2015, 0),
);

beforeAll(async () => {
  const engine = await open(library);
  await engine.api.index({ paths: [footage] });
  await engine.close();
});

const bounds = ({ moments }) => moments.map(({ path, start, end }) => `${basename(path)} ${start}-${end}`).toSorted();
const media = (engine, path, init?) => engine.media(new Request(`http://app/media${path}`, init));

test('graph, exact and auto find the same moments, and auto sends the graph’s answer ahead', async () => {
  const engine = await open(library, { access: 'read' });
  const drafts = [];
  engine.subscribe((event) => event.type === 'search-draft' && drafts.push(event));
  for (const mode of ['graph', 'exact', 'auto']) {
    expect(bounds(await engine.api.search({ text: 'red', mode, ticket: mode }))).toEqual([
      'story.mp4 0-4',
      'story.mp4 20-23',
      'tall.mp4 12-14',
    ]);
  }
  expect(drafts.map(({ ticket, result }) => [ticket, result.moments.length])).toEqual([['auto', 3]]);
  expect(await engine.api.search({ text: 'red', limit: 2 })).toMatchObject({ moments: { length: 2 }, more: true });
});

test('each filter narrows before the cut-off', async () => {
  const engine = await open(library, { access: 'read' });
  const only = async (filters) => (await namesFound(engine, 'red', { filters, limit: 1 }))[0];
  const videoId = (await engine.api.listVideos({ containing: 'TALL' })).videos[0].id;
  for (const filters of [
    { folder: join(footage, '2021') },
    { shotFrom: Date.UTC(2020, 0) },
    { maxDuration: 20 },
    { orientation: 'portrait' },
    { videoId },
  ]) {
    expect(await only(filters), JSON.stringify(filters)).toBe('tall.mp4');
  }
  for (const filters of [
    { folder: story },
    { shotBefore: Date.UTC(2020, 0) },
    { minDuration: 20 },
    { orientation: 'landscape' },
  ]) {
    expect(await only(filters), JSON.stringify(filters)).toBe('story.mp4');
  }
  expect(await namesFound(engine, 'yellow', { filters: { shotBefore: Date.UTC(2016, 0) } })).toEqual(['undated.mp4']);
  expect(await namesFound(engine, 'red', { sort: 'newest' })).toEqual(['tall.mp4', 'story.mp4', 'story.mp4']);
});

test('says why nothing was found', async () => {
  const { api } = await open(library, { access: 'read' });
  const requests = [
    { text: ' ' },
    { text: 'zebra' },
    { text: 'red -red' },
    { text: 'red', filters: { folder: join(footage, '20') } },
  ];
  expect(await Promise.all(requests.map(async (request) => (await api.search(request)).empty))).toEqual([
    'no-query',
    'unknown-words',
    'no-match',
    'filtered-out',
  ]);
  expect((await api.search({ text: "red'; drop table videos -zebra" })).notice).toMatch(
    /passed over: drop, table, videos, -zebra/,
  );
  const missing = join(scratchFolder(), 'none');
  expect([
    (await (await open(missing, { access: 'read' })).api.search({ text: 'red' })).empty,
    existsSync(missing),
  ]).toEqual(['no-footage', false]);
});

test('finds sequences, look-alikes and pictures', async () => {
  const { api } = await open(library, { access: 'read' });
  expect(bounds(await api.search({ text: 'red then blue' }))).toEqual(['story.mp4 0-14']);
  const [{ videoId }] = (await api.search({ text: 'red then blue' })).moments;
  for (const time of [11, 11.6])
    expect(bounds(await api.search({ like: { videoId, time }, mode: 'graph' }))).toEqual([
      'story.mp4 10-14',
      'tall.mp4 0-3',
    ]);
  const png = await sharp({ create: { width: 50, height: 50, channels: 3, background: '#1edc1e' } })
    .png()
    .toBuffer();
  const like = await api.addPicture({ base64: png.toString('base64') });
  expect(bounds(await api.search({ like }))).toEqual(['tall.mp4 8-12']);
  expect(bounds(await api.search({ like, text: 'green' }))).toEqual(['tall.mp4 8-12']);
  const { strengths, moments } = await api.matchCurve({ text: 'red', videoId, slices: 23 });
  expect([strengths.map((strength) => Number(strength > 0)).join(''), moments.length]).toEqual([
    '11110000000000000000111',
    2,
  ]);
});

test('checks every call, and states its limits', async () => {
  const engine = await open(library, { access: 'read' });
  const refusal = async (method, parameters?) => (await engine.call(method, parameters)).message;
  expect(await refusal('constructor')).toMatch(/no method/);
  expect(await refusal('search', { text: 'x'.repeat(LIMITS.queryCharacters + 1) })).toMatch(/at most 500 characters/);
  expect(await refusal('addPicture', { base64: 'A'.repeat(LIMITS.requestBytes) })).toMatch(/at most 20 MB/);
  expect(await refusal('search', { txet: 'red' })).toMatch(/txet/);
  expect(await refusal('removePaths', { paths: [footage] })).toMatch(/open for reading/);
  expect(await refusal('updateSettings', { ffmpeg: '/bin/sh' })).toMatch(/ffmpeg/);
});

test('serves media by id with byte ranges, and nothing by path', async () => {
  const engine = await open(library, { access: 'read' });
  const { id } = (await engine.api.listVideos({ under: story })).videos[0];
  const part = await media(engine, mediaPaths.video(id), { headers: { Range: 'bytes=10-19' } });
  expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, readFileSync(story).subarray(10, 20)]);
  expect((await media(engine, mediaPaths.video(id), { headers: { Range: 'bytes=9999999-' } })).status).toBe(416);
  const [, , blue] = (await sharp(await (await media(engine, mediaPaths.thumbnail(id, 11.5))).arrayBuffer()).stats())
    .channels;
  expect(blue.mean).toBeGreaterThan(180);
  for (const path of [
    '/video/999',
    `/video/${story}`,
    `/video/${encodeURIComponent(story)}`,
    '/video/../../etc/hosts',
    '/preview/99999',
  ]) {
    expect((await media(engine, path)).status, path).toBe(404);
  }
});

test('keeps ordered collections and searches across a restart', async () => {
  const first = await open(library);
  const { id } = await first.api.createCollection({ name: "Bob's <best>" });
  const selections = (await first.api.search({ text: 'red', sort: 'oldest' })).moments.map(
    ({ videoId, start, end, time }) => ({ videoId, start, end, time }),
  );
  await first.api.addToCollection({ id, selections });
  const [{ items }] = await first.api.listCollections();
  await first.api.moveCollectionItem({ id: items[2].id, position: 0 });
  await first.api.trimCollectionItem({ id: items[0].id, selection: { ...selections[0], start: 1.5 } });
  await first.api.removeCollectionItem({ id: items[1].id });
  await first.api.rememberSearch({ text: 'kept', saved: true });
  for (let count = 0; count < 25; count++) await first.api.rememberSearch({ text: `search ${count % 23}` });
  await first.close();

  const { api } = await open(library, { access: 'read' });
  expect(await api.listCollections()).toMatchObject([{ name: "Bob's <best>", items: [{ start: 12 }, { start: 1.5 }] }]);
  const searches = (await api.listSearches()).map(({ text }) => text);
  expect([searches.length, searches[0], searches.at(-1)]).toEqual([21, 'search 1', 'kept']);
});

test('a cancelled export leaves no file', async () => {
  const engine = await open(library, { access: 'read' });
  const [{ videoId }] = (await engine.api.search({ text: 'yellow' })).moments;
  const folder = scratchFolder();
  engine.subscribe(
    (event) => event.type === 'export-progress' && void engine.api.cancelExport({ ticket: event.ticket }),
  );
  const selections = Array(200).fill({ videoId, start: 0, end: 100, time: 0 });
  await expect(
    engine.api.export({ format: 'clips', selections, destination: folder, ticket: 'mine' }),
  ).rejects.toMatchObject({ code: 'cancelled' });
  expect(readdirSync(folder)).toEqual([]);
});

describe('the controller', () => {
  test('reports a rebuild’s real insertions, takes new settings while it runs, and keeps answering', async () => {
    const engine = await open(library);
    const insertions = [];
    engine.subscribe((event) => event.type === 'controller' && insertions.push(...event.controller.insertions));
    const rebuilt = engine.api.rebuildIndex({ insertsPerSecond: 60 });
    await eventually(() => expect(insertions.length).toBeGreaterThan(0));
    const { defaults } = await engine.api.controller();
    await engine.api.configureController({ ...defaults, minWidth: 50, initialWidth: 50, maxWidth: 50 });
    expect(await namesFound(engine, 'green')).toEqual(['tall.mp4']);
    await rebuilt;
    await eventually(() => expect(insertions.map(({ frameId }) => frameId)).toEqual([...Array(167).keys()]));
    expect([insertions[0].width, insertions.at(-1).width]).toEqual([32, 50]);
    expect(await engine.api.locateFrame({ frameId: 0 })).toMatchObject({ time: expect.any(Number) });
    await engine.api.configureController(defaults);
  });

  test('is calibrated from the library’s own vectors', async () => {
    const { api } = await open(library);
    const { settings, reached } = await api.calibrate({ recall: 0.9 });
    expect([reached, (await api.controller()).settings]).toEqual([true, settings]);
  });
});

test('shards side by side answer as one index does', async () => {
  const [dimension, rows, logPath] = [32, 2500, join(scratchFolder(), 'vectors.log')];
  const vectors = wanderingStream({ count: rows, dimension });
  new VectorLog(logPath, dimension, 'write').write(0, toFloat16(vectors));
  const shards = new ShardSet({
    spawn: spawnChildProcess,
    logPath,
    tag: 't',
    dimension,
    threads: 1,
    fresh: false,
    capacity: 1000,
    onNews() {},
  });
  const contents = { rows, removed: [[990, 1005]], settings: {} };
  const idsBy = async (method) =>
    (await shards.nearest(contents, { vector: row(vectors, dimension, 1000), k: 20, method, within: [[0, 2100]] })).map(
      ({ id }) => id,
    );
  const [exact, scan, graph] = [await idsBy('exact'), await idsBy('scan'), await idsBy('search')];
  await shards.close();
  expect([scan, graph]).toEqual([exact, exact]);
  expect(exact.some((id) => id < 990) && exact.some((id) => id >= 1005) && !exact.includes(1000)).toBe(true);
});
