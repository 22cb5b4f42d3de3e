// The FFmpeg program as a decoder of chosen packets: it gives what the libraries give, and starts few processes.
import { chmodSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf } from '../../core/base/errors.ts';
import { limitedTo } from '../../core/base/picture.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { loadLibav } from '../../core/media/libav/binding.ts';
import { VideoFile } from '../../core/media/piped/packet-table.ts';
import { readPacketTable } from '../../core/media/piped/tables.ts';
import { probe } from '../../core/media/probe.ts';
import { probeQuickly, readLook, readSamples } from '../../core/media/reading.ts';
import { carriedFfmpeg, gather, H264, numberedVideo, numberOf, onEachBuild } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';

const folder = scratchFolder();
const size = { width: 64, height: 36 };
const [SECONDS, RATE] = [24, 25];
const libraries = await findFfmpeg(carriedFfmpeg);
const needLibraries = (context) => context.skip(!loadLibav(), 'FFmpeg’s libraries are not installed');

const made = (name, output, options = {}) =>
  numberedVideo(join(folder, name), { frames: SECONDS * RATE, size: '160x96', output, ...options });
const h264 = (...options) => [...H264, '-sc_threshold', '0', ...options];
const hevc = (options) => [
  '-c:v',
  'libx265',
  '-preset',
  'ultrafast',
  '-pix_fmt',
  'yuv420p',
  '-x265-params',
  `log-level=error:${options}`,
];
const VIDEOS = [
  made('reordered.mp4', h264('-g', '18', '-bf', '3'), { sound: true }),
  made('open.mp4', h264('-g', '70', '-bf', '3', '-x264-params', 'open-gop=1')),
  made('uneven.mov', h264('-g', '999', '-bf', '2', '-force_key_frames', '0,0.9,1.8,4.9,5.1,9.9,21')),
  made('hevc.mp4', hevc('keyint=60')),
  made('stream.m2ts', h264('-g', '12', '-bf', '2')),
  made('prores.mov', ['-c:v', 'prores']),
  made('mjpeg.avi', ['-c:v', 'mjpeg', '-q:v', '3', '-c:a', 'pcm_s16le'], { sound: true }),
];

const whole = (video) => ({ start: 0, end: video.duration, last: true });
const numbered = (frames) => frames.map(({ time, picture }) => [time, numberOf(picture)]);
const clip = (name, frames, ...output) => made(name, h264('-g', '25', '-bf', '2', ...output), { frames, sound: true });
const CLIPS = [60, 75, 90].map((frames) =>
  clip(
    `${frames}.mp4`,
    frames,
    '-metadata',
    `creation_time=20${frames / 5}-05-06T07:08:09Z`,
    '-timecode',
    `10:${frames - 50}:07:13`,
  ),
);

/** The build behind a script. It counts as another FFmpeg, and so gets no process that an earlier test left running. */
function behindScript(ffmpeg, lines = '') {
  const path = join(scratchFolder(), 'ffmpeg');
  writeFileSync(path, `#!/bin/sh\necho "$*" >> "$0.log"\n${lines}\nexec "${ffmpeg.path}" "$@"\n`);
  chmodSync(path, 0o755);
  const commands = () => readFileSync(`${path}.log`, 'utf8').trim().split('\n');
  return {
    ffmpeg: { ...ffmpeg, path },
    ways: () => commands().map((line) => (line.includes('-i pipe:0') ? 'piped' : 'whole file')),
  };
}

async function samplesOf(ffmpeg, path, options = {}) {
  // The choice of frames goes by the size that a video states, and small ones are quick to make.
  const video = { ...(await probeQuickly(ffmpeg, path)), width: 1920, height: 1152 };
  return gather(readSamples(ffmpeg, video, whole(video), { rate: 1, size, ...options }));
}

await onEachBuild((build) => {
  const program = { ...build, allowsLibav: false };

  test.for(VIDEOS)('gives the libraries’ frames of %s, at the same times', async (path, context) => {
    needLibraries(context);
    const spy = behindScript(program);
    const probed = await probeQuickly(libraries, path);
    expect((await probeQuickly(program, path)).keyframeSeconds).toBeCloseTo(probed.keyframeSeconds, 4);
    const requests = fc.record({
      read: fc.constantFrom(readSamples, readLook),
      rate: fc.constantFrom(0.5, 1, 2),
      scale: fc.constantFrom(1, 12),
      start: fc.nat(SECONDS / 2 - 1).map((half) => 2 * half),
      length: fc.constantFrom(2, 6, SECONDS),
    });
    const property = fc.asyncProperty(requests, async ({ read, rate, scale, start, length }) => {
      const video = { ...probed, width: scale * probed.width, height: scale * probed.height };
      const last = start + length >= SECONDS;
      const span = { start, end: last ? video.duration : start + length, last };
      const frames = numbered(await gather(read(spy.ffmpeg, video, span, { rate, size })));
      expect(frames).toEqual(numbered(await gather(read(libraries, video, span, { rate, size }))));
      for (const [time, number] of frames) expect(Math.abs(number - RATE * time)).toBeLessThan(1);
    });
    await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
    expect(new Set(spy.ways())).toEqual(new Set(['piped']));
  });

  test('one camera’s clips share one ffprobe and one decoder, and each is described as ffprobe would', async () => {
    const prober = behindScript({ path: program.probePath });
    const spy = behindScript({ ...program, probePath: prober.ffmpeg.path });
    const counts = await Promise.all(CLIPS.map(async (path) => (await samplesOf(spy.ffmpeg, path)).length));
    expect([counts, prober.ways().length, spy.ways()]).toEqual([[3, 3, 4], 1, ['piped']]);
    const { ffmpeg } = spy;
    for (const path of [...CLIPS, clip('square.mp4', 60, '-aspect', '1:1')]) {
      const { duration, ...truth } = await probe(ffmpeg, path);
      expect(await probeQuickly(ffmpeg, path)).toEqual({
        ...truth,
        duration: expect.closeTo(duration, 2),
        keyframeSeconds: 1,
      });
    }
  });

  test('a damaged clip is left to FFmpeg’s own reading, and costs the clips around it nothing', async () => {
    const spy = behindScript(program);
    const video = await probe(program, CLIPS[1]);
    const file = await VideoFile.open(video.path, 60);
    const { packets } = await readPacketTable(file, video, 0, Infinity).finally(() => file.close());
    const { position, size: bytes } = packets.filter(({ isKey }) => isKey)[1];
    const damaged = join(scratchFolder(), 'damaged.mp4');
    writeFileSync(damaged, readFileSync(video.path).fill(0xff, position + 12, position + bytes));

    const before = numbered(await samplesOf(spy.ffmpeg, CLIPS[0]));
    const [kept, beside] = await Promise.all([samplesOf(spy.ffmpeg, damaged), samplesOf(spy.ffmpeg, CLIPS[0])]);
    expect(numbered(kept)).toEqual(
      expect.arrayContaining([
        [0, 0],
        [2, 50],
      ]),
    );
    expect(spy.ways()).toContain('whole file');
    const streamed = spy.ways().filter((way) => way === 'whole file');
    expect([numbered(beside), numbered(await samplesOf(spy.ffmpeg, CLIPS[0]))]).toEqual([before, before]);
    expect(spy.ways().filter((way) => way === 'whole file')).toEqual(streamed);
  });

  test.each([
    ['refuses the pipe', 'exit 1'],
    ['keeps its pictures back', 'exec sleep 60'],
  ])('a build that %s reads the file itself', async (_, action) => {
    const spy = behindScript({ ...program, stallSeconds: 6 }, `case "$*" in *pipe:0*) ${action};; esac`);
    expect(numbered(await samplesOf(spy.ffmpeg, CLIPS[0]))).toEqual([0, 1, 2].map((time) => [time, RATE * time]));
    expect(spy.ways()).toEqual(['piped', 'whole file']);
  });
});

test('a file that is cut short is left to FFmpeg’s own reading, which says so', async () => {
  const path = clip('short.mp4', 200, '-movflags', '+faststart');
  truncateSync(path, Math.floor(0.7 * statSync(path).size));
  const errors = [];
  const samples = await samplesOf({ ...libraries, allowsLibav: false }, path, {
    onEnd: (more) => errors.push(...more),
  });
  expect(samples.length).toBeGreaterThan(2);
  expect(errors.join()).toMatch(/partial file/);
});

test.each([VIDEOS[0], VIDEOS[4], VIDEOS[6]])(
  'damage to the index of %s is declined, or gives packets inside the file',
  async (path) => {
    const video = await probe(libraries, path);
    const original = readFileSync(path);
    const headers = ['moov', 'stsd', 'stts', 'stsc', 'stsz', 'RIFF', 'strh', 'idx1', '\0\0\x01\xe0']
      .map((name) => original.indexOf(name, 0, 'latin1'))
      .filter((at) => at >= 0);
    const changes = fc.array(fc.tuple(fc.constantFrom(...headers), fc.nat(60), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    });
    let count = 0;
    const property = fc.asyncProperty(changes, async (bytes) => {
      const damaged = Buffer.from(original);
      for (const [header, offset, value] of bytes) damaged[header + offset] = value;
      const file = {
        size: damaged.length,
        modifiedAt: count++,
        read: async (at, length) => damaged.subarray(at, at + length),
      };
      const isInside = ({ position, size: length }) => position >= 0 && position + length <= file.size;
      const outcome = await readPacketTable(file as never, video, 0, Infinity).then(
        ({ packets }) => packets.every(isInside),
        codeOf,
      );
      expect([true, 'declined']).toContain(outcome);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  },
);

dataTest('real cameras’ files give the libraries’ pictures through the pipe', async (context) => {
  needLibraries(context);
  const program = { ...libraries, allowsLibav: false };
  const names = readdirSync(sharedData('footage', 'formats')).filter((name) =>
    /^(android_hevc|canon|iphone13|sony)/.test(name),
  );
  expect(names).toHaveLength(4);
  for (const name of names) {
    const video = await probeQuickly(libraries, sharedData('footage', 'formats', name));
    const read = (ffmpeg) => gather(readSamples(ffmpeg, video, whole(video), { rate: 1, size: limitedTo(video, 96) }));
    const [piped, direct] = [await read(program), await read(libraries)];
    expect(piped.map(({ time }) => time)).toEqual(direct.map(({ time }) => time));
    const [{ rgb }, { rgb: truth }] = [piped.at(-1).picture, direct.at(-1).picture];
    expect(rgb.reduce((sum, value, at) => sum + Math.abs(value - truth[at]), 0) / rgb.length, name).toBeLessThan(3);
  }
});
