import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { proxiesOf } from '../../core/media/files/derived.ts';
import { sidecarsByVideo } from '../../core/base/sidecar-names.ts';
import { cli, model, newPlaces, open } from '../support/engine.ts';
import { ffmpeg, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const red = sceneVideo(join(scratchFolder(), 'red.mp4'), 'red 1');

/** Each is the red video with its own name at the end, so no two are copies. */
function put(footage, ...names) {
  for (const name of names) {
    mkdirSync(dirname(join(footage, name)), { recursive: true });
    writeFileSync(join(footage, name), Buffer.concat([readFileSync(red), Buffer.from(`\0\0\0\0free${name}`)]));
  }
}

const namesIn = (footage, entries) => entries.map(({ path }) => relative(footage, path)).toSorted();
const listed = async ({ api }, footage) => namesIn(footage, (await api.listVideos()).videos);

test('indexes video whatever it is called, and says what it passes over and why', async () => {
  const { footage, library } = newPlaces();
  put(
    footage,
    'VID_001.insv',
    'PXL_1.MP',
    'no extension',
    '.hidden.mp4',
    '._fork.mp4',
    '.Trashes/old.mp4',
    '.git/x.mp4',
  );
  const made = { 'AVSEQ01.DAT': 'mpeg', 'a.m2v': 'mpeg2video', 'a.h264': 'h264', 'a.gif': 'gif', 'a.wtv': 'wtv' };
  for (const [name, format] of Object.entries(made)) ffmpeg(['-i', red, '-r', '25', '-f', format, join(footage, name)]);
  ffmpeg(['-i', red, '-frames:v', '1', join(footage, 'still.gif')]);
  ffmpeg(['-f', 'lavfi', '-i', 'sine=d=1', '-f', 'mp4', join(footage, 'voice.memo')]);
  writeFileSync(join(footage, 'list.m3u8'), `#EXTM3U\n#EXTINF:1,\n${red}\n`);
  writeFileSync(join(footage, 'README'), 'Holiday footage');
  writeFileSync(join(footage, 'photo.jpg'), 'taken at its word');

  const engine = await open(library);
  const report = await engine.api.index({ paths: [footage] });
  expect(report).toMatchObject({ indexed: 8, failures: [] });
  expect(await listed(engine, footage)).toEqual(
    ['VID_001.insv', 'PXL_1.MP', 'no extension', ...Object.keys(made)].toSorted(),
  );
  expect(Object.fromEntries(report.passedOver.map(({ path, reason }) => [relative(footage, path), reason]))).toEqual({
    '.Trashes': 'It is a bin.',
    '.hidden.mp4': 'It is hidden.',
    README: 'It is not a video.',
    'list.m3u8': expect.stringContaining('playlist'),
    'still.gif': expect.stringContaining('picture'),
    'voice.memo': expect.stringContaining('only sound'),
  });
  expect(await engine.api.index({ paths: [footage] })).toMatchObject({ unchanged: 8, passedOver: report.passedOver });
  expect((await engine.api.listPassedOver()).map(({ kind, count }) => [kind, count])).toEqual([
    ['folder', 1],
    ['not-video', 5],
  ]);
  await engine.api.removePaths({ paths: [footage] });
  expect(await engine.api.listPassedOver()).toEqual([]);
});

const DERIVED = {
  'PRIVATE/M4ROOT/SUB/C0001S03.MP4': 'PRIVATE/M4ROOT/CLIP/C0001.MP4',
  'XDROOT/Sub/A001S03.MP4': 'XDROOT/Clip/A001.MXF',
  'DCIM/GL010042.LRV': 'DCIM/GX010042.MP4',
  'DCIM/DJI_0007.LRF': 'DCIM/DJI_0007.MP4',
  'DCIM/LRV_20230101_120000_11_003.insv': 'DCIM/VID_20230101_120000_00_003.insv',
  'P.photoslibrary/resources/derivatives/A/A1_2.mov': 'P.photoslibrary/originals/A/A1.mov',
  'P.photoslibrary/resources/renders/B/B7_2_100_a.mov': 'P.photoslibrary/originals/B/B7_3.mov',
  'L.fcpbundle/E/Transcoded Media/Proxy Media/c.mov': 'L.fcpbundle/E/Original Media/c.mp4',
  'Edit/Proxies/take 1.5_Proxy.mov': 'Edit/take 1.5.mp4',
};

test('skips a derived copy where its original is there, and only there', async () => {
  const { footage, library } = newPlaces();
  const [copies, originals] = [Object.keys(DERIVED), Object.values(DERIVED)];
  put(footage, ...copies, 'sub/submarine.mp4');
  const engine = await open(library);
  await engine.api.index({ paths: [footage] });
  expect(await listed(engine, footage)).toEqual([...copies, 'sub/submarine.mp4'].toSorted());

  const { videos } = await engine.api.listVideos({ under: join(footage, copies[0]) });
  const { id } = await engine.api.createCollection({ name: 'Kept' });
  await engine.api.addToCollection({ id, selections: [{ videoId: videos[0].id, start: 0, end: 1, time: 0 }] });
  put(footage, ...originals);
  const { passedOver } = await engine.api.index({ paths: [footage] });
  expect(namesIn(footage, passedOver)).toEqual(copies.slice(1).toSorted());
  expect(passedOver.find(({ path }) => path.endsWith('.LRF')).reason).toContain('proxy of "DJI_0007.MP4"');
  expect(await listed(engine, footage)).toEqual([...originals, copies[0], 'sub/submarine.mp4'].toSorted());
  for (const copy of [copies[0], copies[2], copies[3]])
    expect(await proxiesOf(join(footage, DERIVED[copy]))).toEqual([join(footage, copy)]);
});

test('a file of zeros is said to hold no data yet, and is indexed once filled, even with the same size and time', async () => {
  const { footage, library } = newPlaces();
  const path = join(footage, 'clip.mp4');
  mkdirSync(footage);
  const index = async (content) => {
    writeFileSync(path, content);
    utimesSync(path, 1e9, 1e9);
    return cli('index', footage, '--library', library, '--model', model);
  };
  expect(await index(Buffer.alloc(statSync(red).size))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('holds no data yet'),
    stdout: expect.stringContaining('1 passed over'),
  });
  expect((await index(readFileSync(red))).stdout).toContain('Indexed 1 video');
});

test('a file that takes no room is not read unasked, and known footage that goes to the cloud stays searchable', async (context) => {
  const { footage, library } = newPlaces();
  const path = join(footage, 'clip.mp4');
  put(footage, 'clip.mp4');
  truncateSync(path, 1e6);
  const engine = await open(library);
  await engine.api.index({ paths: [footage] });
  const { mtime } = statSync(path);
  rmSync(path);
  writeFileSync(path, '');
  truncateSync(path, 1e6);
  utimesSync(path, mtime, mtime);
  context.skip(statSync(path).blocks > 0, 'this file system has no files that take no room');

  const reasons = async (options) =>
    (await engine.api.index({ paths: [footage], ...options })).passedOver.map(({ reason }) => reason);
  expect(await reasons()).toEqual([expect.stringContaining('only in the cloud')]);
  expect((await engine.api.search({ text: 'red' })).moments).toMatchObject([{ path, offline: true }]);
  copyFileSync(path, join(footage, 'new.mp4'));
  // Only reading it shows what it holds.
  expect(await reasons({ download: true })).toEqual([expect.stringContaining('only zeros')]);
});

test('a sidecar belongs to the video with the longest name that it starts with', () => {
  const names = ['CLIP.SRT', 'clip - English.srt', 'clip.mp4.json', 'clip_2.en.srt', 'C0001M01.XML', 'Noe\u0308l.vtt'];
  const videos = ['clip.mp4', 'clip_2.mp4', 'C0001.MP4', 'Noël.mov'];
  expect(Object.fromEntries(sidecarsByVideo(videos, [...names, 'clips.srt', 'clip.jpg']))).toEqual({
    'clip.mp4': names.slice(0, 3),
    'clip_2.mp4': ['clip_2.en.srt'],
    'C0001.MP4': ['C0001M01.XML'],
    'Noël.mov': ['Noe\u0308l.vtt'],
  });
});

test('a library that is kept among the footage hides none of it, and is not taken for footage', async () => {
  const { footage } = newPlaces();
  put(footage, 'a.mp4', 'b.insv');
  await (await open(footage)).close();
  expect(await (await open(footage)).api.index({ paths: [footage] })).toMatchObject({ indexed: 2, passedOver: [] });
});
