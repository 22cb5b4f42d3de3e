// A shared video plays on any phone, never exceeds its size, and does not say where it was shot.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf, planShare, secondsOf } from '../../core/media/cutting/share-plan.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { carriedFfmpeg, ffmpeg as run, H264, numberedVideo, numbersIn, onEachBuild } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { exporter, from, samplesOf, streamOf, streamsOf } from './exporting.ts';

const folder = scratchFolder();
const PLACE = '+51.5334-000.1255/';

/** Noise in picture and sound, which no encoder can make small. */
function noisy(name, { size = '320x180', rate = 30, sound = true, output = H264 } = {}) {
  const picture = ['-f', 'lavfi', '-i', `testsrc2=s=${size}:r=${rate}:d=2,noise=alls=60:allf=t`];
  const hiss = sound ? ['-f', 'lavfi', '-i', 'anoisesrc=d=2'] : [];
  run([...picture, ...hiss, ...output, '-metadata', `location=${PLACE}`, join(folder, name)]);
  return join(folder, name);
}

/** As a phone stores it: on its side, under a display matrix. */
function turnedUpright(path) {
  const file = readFileSync(path);
  const matrix = file.indexOf('tkhd') + 44;
  [0, 1, 0, -1, 0].forEach((value, at) => file.writeInt32BE(value * 65_536, matrix + 4 * at));
  writeFileSync(path, file);
  return path;
}

const HLG = '-pix_fmt yuv420p10le -c:v ffv1 -colorspace bt2020nc -color_primaries bt2020 -color_trc arib-std-b67';
const upright = turnedUpright(noisy('upright.mp4'));
const hdr = noisy('hdr.mkv', { output: HLG.split(' ') });
const silent = noisy('silent.mp4', { sound: false, rate: 60 });
const large = noisy('large.mp4', { size: '1280x720', rate: 24 });
const numbered = numberedVideo(join(folder, 'numbered.mp4'), { frames: 100, sound: true });

function expectPlaysOnAnyPhone(path, width, height) {
  const picture = streamOf(path, 'video');
  expect(picture).toMatchObject({ codec_name: 'h264', profile: 'High', level: 40, pix_fmt: 'yuv420p', width, height });
  expect([picture.color_transfer, picture.side_data_list]).toEqual(['bt709', undefined]);
  const [frames, seconds] = picture.r_frame_rate.split('/').map(Number);
  expect(frames / seconds).toBeLessThanOrEqual(30);
  expect(streamsOf(path, 'audio')).toMatchObject([{ codec_name: 'aac', profile: 'LC', channels: 2 }]);
  const bytes = readFileSync(path);
  expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
  expect([bytes.includes('51.533'), bytes.includes('loci')]).toEqual([false, false]);
}

await onEachBuild((ffmpeg) => {
  const exportAs = exporter(ffmpeg);
  const mixed = [
    [upright, 0, 0.5],
    [hdr, 0, 0.75],
    [silent, 0, 0.75],
  ];
  test.each([
    ['upright', [[upright, 0, 2]], 180, 320],
    ['HDR', [[hdr, 0, 2]], 320, 180],
    ['silent', [[silent, 0, 2]], 320, 180],
    ['mixed', mixed, 320, 180],
  ])('%s footage comes out under its size, for any phone, with no place', async (_, cuts, width, height) => {
    const { files, notes } = await exportAs('share', cuts, { name: 'a.mp4', mostBytes: 60_000, keepPlace: true });
    expect(statSync(files[0]).size).toBeLessThanOrEqual(60_000);
    expectPlaysOnAnyPhone(files[0], width, height);
    expect(notes).toEqual(['A shared video never says where it was shot.']);
  });
});

const exportAs = exporter(await findFfmpeg(carriedFfmpeg));

test('the picture is made smaller to fit, and most of the size is used', async () => {
  const { files } = await exportAs('share', [[large, 0, 2]], { name: 'a.mp4', mostBytes: 120_000 });
  expectPlaysOnAnyPhone(files[0], 640, 360);
  expect(statSync(files[0]).size).toSatisfy((size) => size > 80_000 && size <= 120_000);
});

test('it has every frame of its moments in order, with their sound', async () => {
  const cuts = [
    [numbered, 2, 3],
    [numbered, 0.4, 0.6],
  ];
  const { files } = await exportAs('share', cuts, { name: 'a.mp4', mostBytes: 100_000 });
  expect(numbersIn(files[0])).toEqual([...from(50, 74), ...from(10, 14)]);
  expect(Math.max(...samplesOf(files[0]).samples.subarray(50_000, 55_000))).toBeGreaterThan(0.05);
});

test('what cannot fit is refused with the size that it needs, and leaves nothing behind', async () => {
  const out = scratchFolder();
  const sharing = exportAs('share', [[large, 0, 2]], { destination: join(out, 'a.mp4'), mostBytes: 20_000 });
  await expect(sharing).rejects.toThrow(/"a.mp4": it is too long to be worth watching in 0.02 MB. Allow 1 MB/);
  expect(readdirSync(out)).toEqual([]);
});

test('single frames, which no rate of bits can hold down, still never exceed the size', async () => {
  const cuts = from(0, 3).map((at) => [hdr, at / 4, at / 4]);
  const outcome = await exportAs('share', cuts, { name: 'a.mp4', mostBytes: 9000 }).then(
    ({ files }) => statSync(files[0]).size,
    (error) => error.message,
  );
  expect(outcome).toSatisfy((size) => size <= 9000 || /would not go into 0.009 MB. Allow 1 MB/.test(size));
});

test('every plan is within its size and H.264’s level 4, and a refusal names a size that does', () => {
  const side = fc.integer({ min: 16, max: 8192 });
  const cut = fc.record({
    video: fc.record({ width: side, height: side }),
    start: fc.constant(0),
    end: fc.double({ min: 0, max: 3000, noNaN: true }),
  });
  const rate = fc.constantFrom([24, 1], [50, 1], [60_000, 1001]);
  const size = fc.integer({ min: 100_000, max: 4e9 });
  const holds = fc.property(fc.array(cut, { minLength: 1, maxLength: 5 }), rate, size, (cuts, frameRate, asked) => {
    const allowed = planShare(cuts, frameRate, asked).leastBytes ?? asked;
    const plan = planShare(cuts, frameRate, allowed);
    const macroblocks = Math.ceil(plan.size.width / 16) * Math.ceil(plan.size.height / 16);
    expect(bytesOf(plan, secondsOf(cuts))).toBeLessThanOrEqual(allowed + 1);
    expect(macroblocks).toBeLessThanOrEqual(8192);
    expect((macroblocks * plan.rate[0]) / plan.rate[1]).toBeLessThanOrEqual(245_760);
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});
