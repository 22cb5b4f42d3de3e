import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import Timecode from 'smpte-timecode';
import { describe, expect, test } from 'vitest';
import { toCsv } from '../../core/export/csv.ts';
import { editOf } from '../../core/export/edit.ts';
import { toEdl } from '../../core/export/edl.ts';
import { toFcpxml } from '../../core/export/fcpxml.ts';
import { toOtio } from '../../core/export/otio.ts';
import { editingRate, formatTimecode, parseTimecode } from '../../core/media/timecode.ts';

const [NTSC, PAL, FAST] = [
  [30_000, 1001],
  [25, 1],
  [60_000, 1001],
];
const sound = { channels: 2, sampleRate: 48_000 };
const video = (path, frameRate, timecode = null, audio = sound) => ({
  path,
  frameRate,
  timecode,
  audio,
  duration: 120,
  width: 1920,
  height: 1080,
});
const AWKWARD = `/clips/=a&b <"c"> #1? 100% é\n🎬.mov`;
const CUTS = [
  { video: video('/clips/drop.mov', NTSC, '01:00:59;00'), start: 1.001, end: 3.003, time: 2, score: 0.3 },
  { video: video(AWKWARD, PAL, '10:00:00:00', null), start: 2.48, end: 4.48, time: 3 },
];
const edit = editOf('A & <B>', CUTS);

describe('timecode', () => {
  const kinds = fc.constantFrom(
    [NTSC, true],
    [NTSC, false],
    [FAST, true],
    [PAL, false],
    [[24_000, 1001], false],
    [[50, 1], false],
  );

  test('agrees with an independent library, and is read back as the same frame', () => {
    const property = fc.property(kinds, fc.nat(2_000_000), ([rate, drop], frame) => {
      const label = formatTimecode(frame, rate, drop);
      expect(label).toBe(new Timecode(frame, rate, drop).toString());
      expect(parseTimecode(label, rate)).toBe(frame);
    });
    fc.assert(property, { numRuns: 2000 });
  });

  test('drops two labels at each minute but the tenth, and wraps at 24 hours', () => {
    expect(
      [1799, 1800, 17_981, 17_982, 107_892, 24 * 107_892].map((frame) => formatTimecode(frame, NTSC, true)),
    ).toEqual(['00:00:59;29', '00:01:00;02', '00:09:59;29', '00:10:00;00', '01:00:00;00', '00:00:00;00']);
  });

  test('takes a phone’s odd rate for the standard one nearest to it', () => {
    expect(
      [
        [90_000, 3001],
        [2997, 100],
        [24_000, 1001],
        [1_000_000, 33_333],
        [25, 2],
      ].map(editingRate),
    ).toEqual([[30, 1], NTSC, [24_000, 1001], [30, 1], [13, 1]]);
  });
});

test('clips lie end to end, inside their sources, at any mixture of rates', () => {
  const seconds = fc.double({ min: 0, max: 120, noNaN: true });
  const cut = fc
    .tuple(fc.constantFrom(NTSC, PAL, FAST), seconds, seconds)
    .map(([rate, a, b]) => ({ video: video(`/${rate[0]}.mov`, rate), start: Math.min(a, b), end: Math.max(a, b) }));
  const property = fc.property(fc.array(cut, { minLength: 1 }), (cuts) => {
    const { clips, frames } = editOf('', cuts);
    expect([0, ...clips.map((clip) => clip.recordIn + clip.recordFrames)]).toEqual([
      ...clips.map((clip) => clip.recordIn),
      frames,
    ]);
    clips.forEach(({ source, sourceIn, sourceFrames }, at) => {
      expect(sourceFrames > 0 && sourceIn >= 0 && sourceIn + sourceFrames <= source.frames).toBe(true);
      expect(Math.abs((sourceIn * source.rate[1]) / source.rate[0] - cuts[at].start)).toBeLessThan(0.041);
    });
  });
  fc.assert(property);
});

test('FCPXML, as libxml2 reads it, has exact fractions, the source’s timecode and the files’ own paths', () => {
  const xml = XmlDocument.fromString(toFcpxml(edit));
  const values = (path) => xml.find(path).map(({ content }) => content);
  expect(values('/fcpxml/library/event/project/@name')).toEqual(['A & <B>']);
  expect(values('//asset/media-rep/@src').map((url) => fileURLToPath(url))).toEqual(['/clips/drop.mov', AWKWARD]);
  expect(values('//format/@frameDuration')).toEqual(['1001/30000s', '1/25s']);
  // 01:00:59;00 is frame 109,662.
  expect(values('//asset/@start')).toEqual([`${109_662 * 1001}/30000s`, '900000/25s']);
  expect(values('//spine/asset-clip/@start')).toEqual([`${109_692 * 1001}/30000s`, '900062/25s']);
  expect(values('//asset-clip/@offset')).toEqual(['0s', '60060/30000s']);
  expect(values('//asset-clip/@duration')).toEqual(['60060/30000s', '59059/30000s']);
  expect(values('//asset-clip/@tcFormat | //sequence/@tcFormat')).toEqual(['DF', 'DF', 'NDF']);
  expect(values('//asset-clip[2]/conform-rate/@srcFrameRate')).toEqual(['25']);
  expect(values('//asset-clip[not(@ref = //asset/@id)] | //*[@format][not(@format = //format/@id)]')).toEqual([]);
});

test('any name leaves FCPXML well-formed, and adds no line to an EDL', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (name) => {
    const named = editOf(name, [{ ...CUTS[0], video: video(`/x${name.replaceAll('\0', '')}`, PAL) }]);
    expect(XmlDocument.fromString(toFcpxml(named)).find('//asset-clip')).toHaveLength(1);
    expect(toEdl(named).split(/\r\n|[\r\n\u0085\u2028]/)).toHaveLength(7);
  });
  fc.assert(property);
});

test('OpenTimelineIO counts clips in the timeline’s frames and files in their own, and its tracks are equally long', () => {
  const { OTIO_SCHEMA, tracks } = JSON.parse(toOtio(edit));
  const [pictures, sounds] = tracks.children;
  const rangeOf = ({ start_time: start, duration }) => [start.value, duration.value, start.rate];
  expect([OTIO_SCHEMA, tracks.OTIO_SCHEMA, pictures.kind, sounds.kind]).toEqual([
    'Timeline.1',
    'Stack.1',
    'Video',
    'Audio',
  ]);
  expect(pictures.children.map((clip) => rangeOf(clip.source_range))).toEqual([
    [109_692, 60, 30_000 / 1001],
    [1_078_996, 59, 30_000 / 1001],
  ]);
  expect(pictures.children.map((clip) => rangeOf(clip.media_reference.available_range)[0])).toEqual([109_662, 900_000]);
  expect(fileURLToPath(pictures.children[1].media_reference.target_url)).toBe(AWKWARD);
  expect(sounds.children.map((child) => [child.OTIO_SCHEMA, child.source_range.duration.value])).toEqual([
    ['Clip.1', 60],
    ['Gap.1', 59],
  ]);
});

test('an EDL has its columns, modes and timecodes as the format lays them out', () => {
  expect(
    toEdl(edit)
      .split('\r\n')
      .filter((line) => /^(\d|FCM|TITLE)/.test(line)),
  ).toEqual([
    'TITLE: A & <B>',
    'FCM: DROP FRAME',
    '001  DROP     AA/V  C        01:01:00;02 01:01:02;02 00:00:00;00 00:00:02;00',
    'FCM: NON-DROP FRAME',
    '002  ABC1100E V     C        10:00:02:14 10:00:04:13 00:00:02;00 00:00:03;29',
  ]);
  expect(() => toEdl(editOf('', Array(1000).fill(CUTS[0])))).toThrow(/at most 999 clips/);
});

test('CSV is read back whole by an independent parser, and no cell is a formula', () => {
  expect(parse(toCsv(CUTS), { columns: true, bom: true })).toMatchObject([
    { path: '/clips/drop.mov', start: '1.001', end: '3.003', score: '0.3', timecode_in: '01:01:00;02' },
    { path: AWKWARD, score: '', timecode_out: '10:00:04:12' },
  ]);
  const property = fc.property(fc.constantFrom('=', '+', '-', '@', '\t', '\r'), fc.string(), (lead, rest) => {
    const rows = parse(toCsv([{ ...CUTS[0], video: video(`/${lead}${rest.replaceAll('/', '')}`, PAL) }]), {
      bom: true,
    });
    expect(rows.flat().filter((cell) => /^[=+\-@\t\r]/.test(cell))).toEqual([]);
  });
  fc.assert(property);
});
