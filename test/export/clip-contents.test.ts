// What a clip holds besides its frames: containers, sound tracks, date, timecode, place and camera.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkClip } from '../../core/media/cutting/check.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import {
  carriedFfmpeg,
  ffmpeg as run,
  ffprobe,
  H264,
  numberedVideo,
  numbersIn,
  onEachBuild,
} from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';
import {
  exifOf,
  exporter,
  from,
  risingTone,
  samplesOf,
  streamOf,
  streamsOf,
  testWith,
  timeHeard,
} from './exporting.ts';

const folder = scratchFolder();
const SMALL = { size: '128x72', output: [...H264, '-g', '25'] };
const plain = numberedVideo(join(folder, 'plain.mp4'), { ...SMALL, frames: 100 });

function remuxed(name, inputs, options) {
  const maps = Array.from({ length: 1 + inputs.filter((word) => word === '-i').length }, (_, at) => ['-map', `${at}`]);
  run(['-i', plain, ...inputs, ...maps.flat(), '-c:v', 'copy', ...options.split(' '), join(folder, name)]);
  return join(folder, name);
}

function reencoded(name, options) {
  run(['-i', plain, '-c:v', 'libx264', '-preset', 'veryfast', ...options.split(' '), join(folder, name)]);
  return join(folder, name);
}

const silence = ['-f', 'lavfi', '-t', '4', '-i', 'anullsrc=r=48000:cl=mono'];
const sony = remuxed('C0001.MP4', risingTone(0, 4), '-c:a pcm_s16be -f mov -brand XAVC');
const bluRay = remuxed('tape.ts', risingTone(0, 4), '-ac 2 -c:a s302m -strict -2');
const recorder = remuxed('obs.mkv', [...silence, ...risingTone(1, 4)], '-c:a aac -metadata:s:a:1 title=Microphone');
const dubbed = remuxed(
  'dubbed.mkv',
  [...risingTone(0, 4), ...risingTone(1, 4)],
  '-c:a aac -metadata:s:a:0 language=eng -metadata:s:a:1 language=fra',
);
const tags =
  '-metadata location=+51.5334-000.1255+026.756/ -metadata make=Acme -metadata creation_time=2019-07-14T08:00:00Z';
const phone = remuxed('phone.mov', [], `${tags} -timecode 10:00:59:20`);
const android = remuxed('android.mp4', [], '-metadata location=+51.5334-000.1255/');
const matroska = remuxed('phone.mkv', [], `${tags} -metadata timecode=10:00:59:20`);

const held = join(folder, 'held.mp4');
const holding = ['-vf', "setpts='PTS+gte(N,1)*130/TB'", '-vsync', 'vfr', ...H264, '-c:a', 'aac', '-ar', '16000'];
const lateTone = 'aevalsrc=0.4*sin(2*PI*(400*(t-100)+50*(t-100)*(t-100)))*between(t\\,100\\,104):s=16000:d=134';
run(['-i', plain, '-f', 'lavfi', '-i', lateTone, '-max_muxing_queue_size', '9999', ...holding, held]);

const joined = join(folder, 'VTS_01_1.VOB');
const toVob = ['-c:v', 'mpeg2video', '-g', '10', '-c:a', 'mp2', '-f', 'vob', '-'];
const recordings = [
  ['-f', 'lavfi', '-i', 'color=s=128x72:d=24', ...risingTone(1, 24)],
  ['-i', plain, ...risingTone(0, 4)],
];
writeFileSync(joined, Buffer.concat(recordings.map((inputs) => run([...inputs, ...toVob]))));

const shot = { at: Date.UTC(2019, 6, 14, 8), offsetMinutes: 120, isFileTime: false, position: null };
const MODES = ['exact', 'lossless'];

await onEachBuild((ffmpeg) => {
  const exported = exporter(ffmpeg);
  const clip = async (cut, options) => (await exported('clips', [cut], options)).files[0];

  test('PCM from an MP4 goes into a MOV, sample for sample, and the notes say so', async () => {
    const { files, notes } = await exported('clips', [[sony, 1, 2]], { cut: 'lossless' });
    expect([extname(files[0]), streamOf(files[0], 'audio').codec_name]).toEqual(['.mov', 'pcm_s16be']);
    expect(samplesOf(files[0]).samples).toEqual(samplesOf(sony).samples.subarray(48_000, 96_000));
    expect(notes[1]).toBe(
      '"01 C0001 0m01s.mov": It was saved as .mov, since .mp4 could not hold its picture and sound.',
    );
  });

  test.each([...MODES, 'reel'])(
    'three seconds of a frame that is held for two minutes last three seconds: %s',
    async (mode) => {
      const { files } = await exported(mode === 'reel' ? mode : 'clips', [[held, 100, 103]], {
        cut: mode,
        name: 'out.mp4',
      });
      for (const { duration } of ffprobe(files[0]).streams) expect(Number(duration)).toBeCloseTo(3, 0.6);
      expect(new Set(numbersIn(files[0]))).toEqual(new Set([0]));
      expect(timeHeard(samplesOf(files[0]), 0, 1.5)).toBeCloseTo(1.5, 0.7);
    },
  );

  test.each([{}, { shot }])(
    'a lossless clip from a second recording in one file starts at its own keyframe',
    async (more) => {
      const path = await clip([joined, 26.6, 27.4, more], { cut: 'lossless' });
      const numbers = numbersIn(path);
      expect([streamOf(path, 'video').codec_name, numbers[0]]).toEqual(['mpeg2video', 60]);
      expect(numbers).toEqual(from(60, numbers.at(-1)));
      expect(numbers.at(-1)).toBeCloseTo(84.5, -0.6);
      expect(timeHeard(samplesOf(path), 0, 0.5)).toBeCloseTo(2.9, 0.8);
    },
  );

  test('a reel mixes a recorder’s tracks at their own loudness, and leaves out a dubbing', async () => {
    const { files, notes } = await exported(
      'reel',
      [
        [recorder, 1, 2],
        [dubbed, 2, 3],
      ],
      { name: 'reel.mp4' },
    );
    const sound = samplesOf(files[0]);
    expect([timeHeard(sound, 1, 0.5), timeHeard(sound, 0, 1.5)]).toEqual([
      expect.closeTo(1.5, 1),
      expect.closeTo(2.5, 1),
    ]);
    const peak = (from) => Math.max(...sound.samples.subarray(from, from + 4800));
    expect(peak(24_000) / peak(72_000)).toBeCloseTo(1, 0.7);
    expect(notes).toEqual([expect.stringContaining('were mixed into one'), expect.stringContaining('has 1 of the 2')]);
  });

  test.each([
    ['exact', phone, '10:01:02:07', '10:00:02'],
    ['lossless', phone, '10:01:01:20', '10:00:02'],
    ['lossless', matroska, '10:01:01:20', '10:00:02'],
  ])('an %s clip has the timecode and the local time of its own first frame', async (cut, path, timecode, time) => {
    const { format, streams } = ffprobe(await clip([path, 2.5, 3, { shot }], { cut }));
    const all = Object.fromEntries(
      Object.entries({ ...format.tags, ...streams[0].tags }).map(([name, value]) => [name.toLowerCase(), value]),
    );
    expect(all).toMatchObject({
      timecode,
      'com.apple.quicktime.creationdate': `2019-07-14T${time}+0200`,
      make: 'Acme',
    });
  });

  dataTest('real cameras’ clips keep their timecode, their camera and, where FFmpeg can, Dolby Vision', async () => {
    const formats = (name) => sharedData('footage', 'formats', name);
    const cuts = [
      [formats('gopro_max.mp4'), 6.1, 7],
      [formats('iphone14pro_dolbyvision_hlg_portrait.MOV'), 0, 0.1],
    ];
    const { files, notes } = await exported('clips', cuts, { cut: 'lossless' });
    expect(streamOf(files[0], 'video').tags.timecode).toBe('15:44:41:10');
    expect(ffprobe(files[1]).format.tags['com.apple.quicktime.model']).toBe('iPhone 14 Pro');
    const hasRecord = streamOf(files[1], 'video').side_data_list.some(({ dv_profile }) => dv_profile === 8);
    expect([hasRecord, notes.some((note) => note.includes('could not be kept'))]).toEqual([
      ffmpeg.hasFpsMode,
      !ffmpeg.hasFpsMode,
    ]);
  });
});

describe('on any one build', async () => {
  const ffmpeg = await findFfmpeg(carriedFfmpeg);
  const exported = exporter(ffmpeg);
  const clip = async (cut, options) => (await exported('clips', [cut], options)).files[0];

  test('sound that no other container takes is converted, and the notes say so', async () => {
    const { files, notes } = await exported('clips', [[bluRay, 1, 2, { shot }]], { cut: 'lossless' });
    expect([streamOf(files[0], 'video').codec_name, streamOf(files[0], 'audio').codec_name]).toEqual([
      'h264',
      'pcm_s24le',
    ]);
    expect(notes.at(-1)).toContain('Its s302m sound was converted to plain PCM.');
  });

  test.each(MODES)('an %s clip keeps each sound track’s language', async (cut) => {
    const sounds = streamsOf(await clip([dubbed, 1, 2], { cut }), 'audio');
    expect(sounds.map(({ tags }) => tags.language)).toEqual(['eng', 'fra']);
  });

  test('a date that is only the file’s own is passed on as that, and not written in', async () => {
    const path = await clip([plain, 2, 3, { shot: { ...shot, isFileTime: true } }]);
    expect([statSync(path).mtimeMs, ffprobe(path).format.tags.creation_time]).toEqual([shot.at + 2000, undefined]);
  });

  test('a date from before 1970, as of a scanned film, is kept', async () => {
    const path = await clip([plain, 2, 3, { shot: { ...shot, at: Date.UTC(1965, 5, 1, 12), offsetMinutes: null } }]);
    expect(ffprobe(path).format.tags['com.apple.quicktime.creationdate']).toBe('1965-06-01T12:00:02+0000');
  });

  testWith(
    'exiftool',
    'every format keeps the date, and the place only on request, as ExifTool reads them',
    async () => {
      const sidecar = { shot: { ...shot, position: { latitude: 51.5334, longitude: -0.1255 } } };
      const exports = [
        ...[phone, android, matroska].map((path) => ['clips', [path, 2, 3, { shot }], { cut: 'lossless' }]),
        ['clips', [android, 2, 3, { shot }], {}],
        ['clips', [bluRay, 2, 3, sidecar], { cut: 'lossless' }],
        ['reel', [phone, 2, 3, { shot }], { name: 'reel.mp4' }],
        ['still', [plain, 2, 2, sidecar], { name: 'still.jpg' }],
        ['still', [phone, 2, 2, { shot }], { name: 'still.png' }],
      ];
      for (const keepPlace of [false, true]) {
        const files = [];
        for (const [format, cut, options] of exports)
          files.push(...(await exported(format, [cut], Object.assign({ keepPlace }, options))).files);
        for (const read of exifOf(...files)) {
          const text = JSON.stringify(read);
          expect(text).toMatch(
            /"(Keys:CreationDate|ExifIFD:DateTimeOriginal|Matroska:DateTimeOriginal)":"2019:07:14 (10|08):00:0[12]/,
          );
          expect(/51\.533\d.*0\.125\d/.test(text), `${basename(read.SourceFile)} ${text}`).toBe(keepPlace);
          expect(readFileSync(read.SourceFile).includes('51.533') && !keepPlace).toBe(false);
        }
      }
    },
  );

  test('the check refuses a file with the wrong length, shape, frames, sound, date or place', async () => {
    const metadata = { shotAt: null, offsetMinutes: null, location: null, timecode: null, camera: {} };
    const right = { seconds: [4, 4], size: { width: 128, height: 72 }, frames: 100, sounds: [4], metadata };
    expect(await checkClip(ffmpeg, sony, { ...right, metadata: { ...metadata, timecode: '01:00:00:00' } })).toEqual([
      'Its timecode could not be kept.',
    ]);
    const faults = {
      '4.00 seconds long, and not 3.00': { seconds: [3, 3] },
      'turned or stretched': { size: { width: 72, height: 128 } },
      '100 of its 101 frames': { frames: 101 },
      'sound track 1 came out too short': { sounds: [5] },
      'sound track 2 came out missing': { sounds: [4, 4] },
      'date was lost': { metadata: { ...metadata, shotAt: shot.at } },
      'place came out wrong': { metadata: { ...metadata, location: '+01.0+001.0/' } },
    };
    for (const [cause, fault] of Object.entries(faults))
      await expect(checkClip(ffmpeg, sony, { ...right, ...fault })).rejects.toThrow(cause);
  });

  test('H.264 in AVI stays there, with its date and no frame missing, as only AVI can leave their order unsaid', async () => {
    const path = await clip([reencoded('old.avi', '-bf 3 -b_strategy 0 -g 25'), 1.3, 1.5, { shot }], {
      cut: 'lossless',
    });
    expect([extname(path), numbersIn(path)]).toEqual(['.avi', from(25, 49)]);
    expect(ffprobe(path).format.tags.date).toMatch(/^2019-07-14T08:00:01/);
  });

  test('a stream whose keyframes do not stand alone is re-encoded, and the notes say why', async () => {
    const path = reencoded('live.ts', '-x264-params intra-refresh=1:keyint=25:scenecut=0');
    const { files, notes } = await exported('clips', [[path, 2.8, 3.2]], { cut: 'lossless' });
    expect(numbersIn(files[0])).toEqual(from(70, 79));
    expect(notes).toEqual([expect.stringContaining('was re-encoded: its first frames depend on earlier ones')]);
  });

  test('more channels than AAC holds are mixed down, and the notes say so', async () => {
    const path = remuxed('desk.mkv', risingTone(0, 4), '-af pan=hexadecagonal|c9=c0 -c:a pcm_s16le');
    const { files, notes } = await exported('clips', [[path, 1, 2]]);
    expect(timeHeard(samplesOf(files[0]), 0, 0.5)).toBeCloseTo(1.5, 1);
    expect(notes).toEqual([expect.stringContaining('16 channels was mixed down')]);
  });
});
