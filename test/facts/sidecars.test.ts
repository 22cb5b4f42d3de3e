import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datesInName } from '../../core/facts/file-names.ts';
import { describingSidecars } from '../../core/base/sidecar-names.ts';
import { scratchFolder } from '../support/scratch.ts';
import { factsOf } from './read.ts';

const SIDECARS = {
  'a.mp4.supplemental-metadata.json': `{"title": "Noël", "creationTime": {"timestamp": "1700000000"},
    "photoTakenTime": {"timestamp": "1563147000"}, "geoData": {"latitude": 0.0, "longitude": 0.0},
    "geoDataExif": {"latitude": 38.7223, "longitude": -9.1393}}`,
  'a.xmp': `<rdf:Description xmp:CreateDate="2024-01-01T10:00:00" exif:GPSLatitude='38,43.338N' dc:title="Noël"
    exif:GPSLongitude='9,8.358W'><!-- exif:DateTimeOriginal="2001-02-03" -->
    <exif:DateTimeOriginal>2019-07-15T00:30:00</exif:DateTimeOriginal></rdf:Description>`,
  'aM01.XML': `<NonRealTimeMeta lastUpdate="2024-01-01T10:00:00Z"><CreationDate value="2019-07-15T00:30:00+01:00"/>
    <Item name="LatitudeRef" value="N"/><Item name="Latitude" value="38:43:20.280"/>
    <Item name="LongitudeRef" value="W"/><Item name="Longitude" value="9:08:21.480"/></NonRealTimeMeta>`,
  'a.srt': `1\n00:00:00,000 --> 00:00:00,033\n2019-07-15 00:30:00,123,456\n[iso : 100] [latitude: 0.000000] [longitude: 0.000000]
    \n2\n00:00:00,033 --> 00:00:00,066\n[iso : 100] [latitude : 38.722300] [longtitude : -9.139300]\n`,
  'A.srt': `1\n00:00:01,000 --> 00:00:02,000\nHOME(-9.1390,38.7220) 2019.07.15 00:30:00\nGPS(-9.1393,38.7223,17) BAROMETER:1.9\n`,
};
const SAVED = {
  'as UTF-8': (text) => Buffer.from(text),
  'with a byte-order mark and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'as UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'as big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'with a comment and a trailing comma': (text) => Buffer.from(`// edited\n${text.replace(/}$/, ',}')}`),
  'as Latin-1 with CR': (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
};

function factsBeside(name, bytes, video = 'a.mp4') {
  const folder = scratchFolder();
  writeFileSync(join(folder, video), 'no tags');
  writeFileSync(join(folder, name), bytes);
  return factsOf(join(folder, video));
}

test.each(Object.entries(SIDECARS))('%s gives the time and the place, however it is saved', async (name, text) => {
  for (const [how, save] of Object.entries(SAVED)) {
    expect(await factsBeside(name.toUpperCase(), save(text)), how).toMatchObject({
      date: { local: '2019-07-15T00:30:00', at: 1_563_147_000_000, source: 'sidecar' },
      place: { name: 'Lisbon', country: 'Portugal' },
    });
  }
});

test('a camcorder’s MOI file gives its clock', async () => {
  const { date } = await factsBeside('MOV001.MOI', Buffer.from('56360000012207d8070e0a1e7530', 'hex'), 'MOV001.MOD');
  expect(date.local).toBe('2008-07-14T10:30:30');
});

test.each([
  ['a.mp4.json', '{"photoTakenTime": {"timestamp": "156'],
  ['a.mp4.json', '[null]'],
  ['a.mp4.json', '{"photoTakenTime": {"timestamp": "0"}, "geoData": {"latitude": 91, "longitude": 3}}'],
  ['a.mp4.json', '{"photoTakenTime": {"timestamp": 1e300}}'],
  ['a.xmp', '<a exif:DateTimeOriginal="2019-02-30T10:00:00" xmp:CreateDate="0000:00:00 00:00:00"/>'],
  ['a.srt', '1\n00:00:01,000 --> 00:00:02,000\nIt was 1969-07-20 20:17:40 when they landed.\n'],
])('%s that holds %s says nothing', async (name, text) => {
  expect(await factsBeside(name, text)).toMatchObject({ date: { source: 'modified' }, position: null });
});

test('a sidecar outranks the name', async () => {
  const { date } = await factsBeside('VID_20240101_100000.xmp', SIDECARS['a.xmp'], 'VID_20240101_100000.mp4');
  expect(date).toMatchObject({ local: '2019-07-15T00:30:00', source: 'sidecar' });
});

const LONG = 'Screenrecorder-2019-07-14-10-00-00-123_com.example.player.mp4';

test.each([
  ['IMG_1(1).MOV', 'IMG_1.MOV(1).json'],
  ['IMG_1(2).MOV', 'IMG_1.MOV.supplemental-metadata(2).json'],
  ['IMG_1-edited.MOV', 'IMG_1.MOV.json'],
  ['IMG_2.MP4', 'IMG_2.HEIC.supplemental-metadata.json'],
  ['PXL_20190714_100000123.TS.mp4', 'PXL_20190714_100000123.TS.mp4.supplemental-met.json'],
  [LONG, `${LONG.slice(0, 46)}.json`],
  ['Noe\u0308l.mp4', 'No\u00ebl.mp4.json'],
])('Takeout’s JSON for %s is %s', (video, sidecar) => {
  expect(describingSidecars(['IMG_1.MOV.json', 'IMG_10.MOV.json', 'metadata.json', sidecar])(video)).toEqual([sidecar]);
});

test.each([
  ['VID_20190714_100000.mp4', '2019-07-14T10:00:00'],
  ['VID20190714100000.mp4', '2019-07-14T10:00:00'],
  ['VID-20190714-WA0001.mp4', '2019-07-14'],
  ['WhatsApp Video 2019-07-14 at 22.05.09 (1).mp4', '2019-07-14T22:05:09'],
  ['Screen Recording 2019-07-14 at 9.05.09\u202fPM.mov', '2019-07-14T21:05:09'],
  ['ScreenRecording_07-04-2019 10-00-00_1.MP4', '2019-07-04T10:00:00'],
  ['signal-2019-07-14-100000.mp4', '2019-07-14T10:00:00'],
  ['video_2019-07-14_10-00-00.mp4', '2019-07-14T10:00:00'],
  ['DJI_20190714100000_0001_D.MP4', '2019-07-14T10:00:00'],
  ['WIN_20190714_10_00_00_Pro.mp4', '2019-07-14T10:00:00'],
  ['Game 2019.07.14 - 10.00.00.02.DVR.mp4', '2019-07-14T10:00:00'],
  ['clip-2003-07-14 10;00;00.dv', '2003-07-14T10:00:00'],
  ['2019_0714_100000_001.MP4', '2019-07-14T10:00:00'],
  ['PXL_20190714_100000123.TS.mp4', '2019-07-14T10:00:00 UTC'],
  ['GMT20190714-100000_Recording_640x360.mp4', '2019-07-14T10:00:00 UTC'],
  ['RPReplay_Final1563098400.MP4', '2019-07-14T10:00:00 UTC'],
  ['mmexport1563098400000.mp4', '2019-07-14T10:00:00 UTC'],
  ['Taufe 04.07.1965.avi', '1965-07-04'],
  ['Party 14 July 2019.mov', '2019-07-14'],
  ['July 4th, 2019.mov', '2019-07-04'],
  ['01-02-2019.mp4', undefined],
  ['IMG_2019.MOV', undefined],
  ['20191345.mp4', undefined],
  ['1920x1080.mp4', undefined],
  ['received_1201907141234567.mp4', undefined],
  ['20190714-1b2c-4d3e-8f90-a1b2c3d4e5f6.mov', undefined],
])('the name %s gives %s', (name, expected) => {
  const [stamp] = datesInName(name);
  expect(stamp && stamp.text + (stamp.zone === 'utc' ? ' UTC' : '')).toBe(expected);
});
