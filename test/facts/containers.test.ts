import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxed } from '../../core/base/mp4-boxes.ts';
import { ffmpeg } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';
import { APPLE_DATE, clip, factsOf, inZone, LISBON } from './read.ts';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const SHOT = { creation_time: '2003-07-14T10:00:00Z' };
const EXPORTED = { creation_time: '2024-01-01T12:00:00Z' };
const DV = ['-s', '720x576', '-frames:v', '2', '-c:v', 'dvvideo'];
const dateOf = async (path) => (await inZone('Asia/Tokyo', () => factsOf(path))).date;

/** FFmpeg writes the header last, so a box can be added to its end. */
function withUserData(path, type, content) {
  const bytes = readFileSync(path);
  const start = bytes.lastIndexOf('moov') - 4;
  const extra = boxed('udta', boxed(type, Buffer.from(content, 'latin1')));
  writeFileSync(path, Buffer.concat([bytes.subarray(0, start), boxed('moov', bytes.subarray(start + 8), extra)]));
  return path;
}

function copyOf(source, path) {
  ffmpeg(['-i', source, '-c', 'copy', '-map_metadata', '-1', path]);
  return path;
}

function withClock(path, seconds) {
  const bytes = readFileSync(path);
  bytes.writeUInt32BE(seconds, bytes.lastIndexOf('mvhd') + 8);
  writeFileSync(path, bytes);
  return path;
}

test.each([
  ['eve.mov', { [APPLE_DATE]: '2019-12-31T20:30:00-0800', ...EXPORTED }, '2019-12-31T20:30:00'],
  ['london.mov', { [APPLE_DATE]: '2019-12-31T20:30:00+0000' }, '2019-12-31T20:30:00'],
  ['film.mov', { [APPLE_DATE]: '1965-07-14T10:00:00+0200' }, '1965-07-14T10:00:00'],
  ['content.m4v', { date: '2003-07-14T10:00:00+0200', ...EXPORTED }, '2003-07-14T10:00:00'],
  ['unzoned.mp4', { date: '2003-07-14T23:00:00' }, '2003-07-14T23:00:00'],
  ['year.mp4', { date: '2003', ...SHOT }, '2003-07-14T19:00:00'],
  ['placed.mp4', { creation_time: '2003-07-14T23:30:00Z', location: LISBON }, '2003-07-15T00:30:00'],
  ['samsung.mp4', { ...SHOT, 'com.samsung.android.utc_offset': '-1100' }, '2003-07-13T23:00:00'],
  ['day.mkv', { date: '2019-07-01' }, '2019-07-01'],
  ['a.webm', SHOT, '2003-07-14T19:00:00'],
  ['a.wmv', SHOT, '2003-07-14T19:00:00'],
  ['a.flv', { creationdate: 'Mon Jul 14 10:00:00 2003' }, '2003-07-14T10:00:00'],
  ['a.avi', { date: '2003-07-14' }, '2003-07-14'],
  ['a.mxf', SHOT, '2003-07-14T19:00:00'],
])('%s has the date that it states', async (name, tags, local) => {
  expect(await dateOf(clip(at(name), tags))).toMatchObject({ local, source: 'file' });
});

test('a DV tape keeps its camera’s clock, also inside another container', async () => {
  const tape = clip(at('tape.dv'), SHOT, { output: DV });
  for (const path of [tape, ...['tape.avi', 'tape.mov'].map((name) => copyOf(tape, at(name)))])
    expect(await dateOf(path)).toMatchObject({ local: '2003-07-14T10:00:00', source: 'file' });
});

test.each([
  ['XMP_', '<rdf:Description exif:DateTimeOriginal="2003-07-14T10:00:00" tiff:Model="Bolex"/>', 'Bolex'],
  ['NCDT', '\0\0NIKON D850\0\0\0' + '2003:07:14 10:00:00\0', 'NIKON D850'],
])('a date in a %s box outranks the container’s UTC', async (type, content, camera) => {
  const facts = await factsOf(withUserData(clip(at(`${type}.mov`), EXPORTED), type, content));
  expect(facts).toMatchObject({ date: { local: '2003-07-14T10:00:00' }, camera });
});

test.each([
  ['1904', 60, 'modified'],
  ['the last day of 1969', 2_082_758_400, 'modified'],
  ['nine days into 1970', 2_082_844_800 + 9 * 86_400, 'modified'],
  ['a few minutes into 2000', 2_082_844_800 + 946_684_800 + 200, 'modified'],
  ['2040', 2 ** 32 - 1, 'modified'],
  ['1965', 1_941_962_400, 'file'],
])('a container’s clock at %s is believed only if it was set', async (name, seconds, source) => {
  expect((await dateOf(withClock(clip(at(`${name}.mp4`)), seconds))).source).toBe(source);
});

test('a clock that counts from 1970 in QuickTime’s field is put right', async () => {
  expect((await dateOf(withClock(clip(at('unix.mp4')), 1_563_098_400))).at).toBe(1_563_098_400_000);
});

test('a video that is only in the cloud is not opened, and is left to be read later', async () => {
  expect(await factsOf(clip(at('cloud.mp4'), SHOT), () => true)).toMatchObject({
    date: { source: 'modified' },
    files: [{ reached: false }],
  });
});

test('no damage to a header makes reading fail', async () => {
  const bytes = readFileSync(clip(at('whole.mov'), { [APPLE_DATE]: '2019-12-31T20:30:00-0800' }));
  const header = fc.integer({ min: bytes.lastIndexOf('moov') - 4, max: bytes.length - 1 });
  const changes = fc.array(fc.tuple(header, fc.nat(255)), { maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(changes, fc.option(header, { nil: undefined }), async (changed, end) => {
      const damaged = Buffer.from(bytes.subarray(0, end));
      for (const [place, byte] of changed) damaged[place] = byte;
      writeFileSync(at('damaged.mov'), damaged);
      expect((await factsOf(at('damaged.mov'))).date.local).toMatch(/^\d{4}-\d\d-\d\d/);
    }),
    { seed: 1, numRuns: 100 },
  );
});

const real = (name) => sharedData('footage', 'formats', name);

dataTest('real cameras give their time, their place and their name', async () => {
  const expected = {
    'sony_a7m3_avchd_1080i50.mts': ['2019-04-24T22:24:00', undefined, 'Sony ILCE-7M3'],
    'canon_mjpeg.AVI': ['2012-09-10T20:52:00', undefined, null],
    // Its own GPS says 23:45 UTC.
    'gopro_max.mp4': ['2019-11-18T15:45:32', 'Carlsbad', 'GoPro Max'],
    'iphone13pro_livephoto.MOV': ['2026-03-23T15:57:19', 'Brno', 'Apple iPhone 13 Pro'],
    'android_hevc_hlg10.mp4': ['2024-02-09T20:23:48', 'London', null],
  };
  for (const [name, facts] of Object.entries(expected)) {
    const { date, place, camera } = await inZone('Asia/Tokyo', () => factsOf(real(name)));
    expect([date.local, place?.name, camera]).toEqual(facts);
  }
});

dataTest('a GoPro that had no fix at the start is placed by its track', async () => {
  const bytes = readFileSync(real('gopro_max.mp4'));
  bytes.write('free', bytes.lastIndexOf('\xa9xyz', undefined, 'latin1'));
  writeFileSync(at('gopro.mp4'), bytes);
  expect((await factsOf(at('gopro.mp4'))).place?.name).toBe('Carlsbad');
});
