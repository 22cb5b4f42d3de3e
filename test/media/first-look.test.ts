// The plan of spans, followed as a worker follows it.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findFfmpeg } from '../../core/media/find.ts';
import { proxyFor } from '../../core/media/proxy.ts';
import { probeQuickly, readSamples } from '../../core/media/reading.ts';
import { longestGap } from '../../core/media/sampling.ts';
import { Batcher } from '../../core/pictures/batcher.ts';
import { embedSpan } from '../../core/pictures/embed-span.ts';
import { planPictures } from '../../core/pictures/plan.ts';
import {
  carriedFfmpeg,
  colourAt,
  countingProcesses,
  ffmpeg as run,
  gather,
  H264,
  numberedVideo,
  numberOf,
} from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const ffmpeg = await findFfmpeg(carriedFfmpeg);
const size = { width: 64, height: 36 };
const model = { shape: { ...size, fit: 'pad', filter: 'bicubic' } };
const [SECONDS, RATE] = [72, 20];

const withKeyframes = (name, ...options) =>
  numberedVideo(join(folder, name), {
    frames: SECONDS * RATE,
    rate: String(RATE),
    size: '160x90',
    output: [...H264, '-sc_threshold', '0', ...options],
  });
const VIDEOS = {
  'on every frame': withKeyframes('intra.mov', '-g', '1'),
  'every 0.35 seconds, with reordered frames': withKeyframes('close.mp4', '-g', '7', '-bf', '2'),
  'every second, in open groups': withKeyframes('open.mp4', '-g', '20', '-bf', '3', '-x264-params', 'open-gop=1'),
  'every two seconds': withKeyframes('two.mkv', '-g', '40', '-bf', '2'),
  'every ten seconds': withKeyframes('ten.mp4', '-g', '200', '-bf', '2'),
  'every 25 seconds': withKeyframes('far.mp4', '-g', '500'),
  'at uneven times': withKeyframes(
    'uneven.mp4',
    '-g',
    '999',
    '-force_key_frames',
    '0,0.9,1.8,4.9,5.1,9.9,15,29.9,31,31.9,47,60.5',
  ),
  'every half second, in a transport stream': withKeyframes('stream.ts', '-g', '10', '-bf', '2'),
};

/** The choice of frames goes by the size that a video states, and small ones are quick to make. */
const asIfHd = async (path) => ({ ...(await probeQuickly(ffmpeg, path)), width: 1920, height: 1080 });

/** Returns the times that each stage stored, and what `describe` made of each picture that reached the model. */
async function index(video, { rate = 1, build = ffmpeg, describe = numberOf } = {}) {
  const result = { look: [], all: [], seen: [] };
  const embed = async (pictures) => {
    result.seen.push(...pictures.map(describe));
    return new Float32Array(pictures.length);
  };
  for (const span of planPictures(video, rate).values()) {
    const stored =
      span.kind === 'fill' ? result.look.filter((time) => time >= span.start - 10 && time <= span.end + 10) : [];
    const task = { ffmpeg: build, model, video, span, stored, rate, threads: 1, gpu: false, withEdges: false };
    const { times } = await embedSpan({ embed }, task, () => {});
    result.all.push(...times);
    if (span.kind === 'look') result.look.push(...times);
  }
  return result;
}

function gapsOf(times, end = SECONDS) {
  const sorted = times.toSorted((a, b) => a - b);
  return sorted.map((time, at) => (sorted[at + 1] ?? end) - time);
}

function expectSound({ look, all, seen }, rate) {
  expect(Math.max(...gapsOf(look))).toBeLessThanOrEqual(10.001);
  expect(Math.max(...gapsOf(all))).toBeLessThanOrEqual(longestGap(rate));
  expect([look[0], new Set(seen).size]).toEqual([0, seen.length]);
  expect(seen).toEqual(all.map((time) => Math.round(time * RATE)));
}

describe.each(Object.keys(VIDEOS))('with keyframes %s', (name) => {
  test.each([1, 2])('at %i a second, both stages keep to their gaps, and no frame is embedded twice', async (rate) => {
    const { result, processes } = await countingProcesses(async () => index(await asIfHd(VIDEOS[name]), { rate }));
    expectSound(result, rate);
    expect(result.look.length).toBeLessThanOrEqual(SECONDS / 6);
    expect(result.all.length).toBeLessThanOrEqual(SECONDS * rate + 3);
    expect(processes).toBe(0);
  });

  test('the FFmpeg program alone keeps to them too', async () => {
    expectSound(await index(await asIfHd(VIDEOS[name]), { build: { ...ffmpeg, allowsLibav: false } }), 1);
  });
});

test('what follows a first look’s frame is embedded, though it is the same as what came before', async () => {
  const path = join(folder, 'flash.mp4');
  const flash = "color=blue:s=160x90:r=20:d=14,drawbox=c=red:t=fill:enable='between(t,9.9,10.5)'";
  run(['-f', 'lavfi', '-i', flash, ...H264, '-g', '20', '-sc_threshold', '0', path]);
  const describe = (picture) => (colourAt(picture, 0.5, 0.5)[0] > 128 ? 'red' : 'blue');
  const { all, seen } = await index(await asIfHd(path), { describe });
  expect(all.map((time, at) => `${seen[at]} ${time}`)).toEqual(expect.arrayContaining(['blue 0', 'red 10', 'blue 11']));
  expect(all.length).toBeLessThanOrEqual(4);
});

test.skipIf(process.platform !== 'linux')('frames that are not chosen are not read from the disk', async () => {
  const path = join(folder, 'heavy.mov');
  run(['-f', 'lavfi', '-i', 'testsrc2=s=320x180:r=30:d=10', '-c:v', 'rawvideo', '-pix_fmt', 'uyvy422', path]);
  const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);
  const video = await probeQuickly(ffmpeg, path);
  const before = bytesRead();
  expect(await gather(readSamples(ffmpeg, video, { start: 0, end: 10, last: true }, { rate: 1, size }))).toHaveLength(
    10,
  );
  expect(bytesRead() - before).toBeLessThan(statSync(path).size / 15);
});

test('each stage’s spans cover a video exactly once, and a short costly one has several', async () => {
  const video = await asIfHd(VIDEOS['on every frame']);
  const durations = fc.double({ min: 0.01, max: 30_000, noNaN: true });
  const keyframes = fc.option(fc.double({ min: 0.01, max: 500, noNaN: true }), { nil: undefined });
  const property = fc.property(
    durations,
    keyframes,
    fc.constantFrom(0.01, 0.3, 1, 2, 5, 60, Infinity),
    (duration, keyframeSeconds, rate) => {
      const plan = [...planPictures({ ...video, duration, keyframeSeconds }, rate).values()];
      for (const kind of new Set(plan.map((span) => span.kind))) {
        const spans = plan.filter((span) => span.kind === kind);
        expect([0, ...spans.map(({ end }) => end)]).toEqual([...spans.map(({ start }) => start), duration]);
        expect(spans.every(({ start, end, last }, at) => end > start && last === (at === spans.length - 1))).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1 });
  expect(planPictures({ ...video, duration: 60 }, 1).size).toBeGreaterThanOrEqual(8);
});

test('clips that are read together share a batch, and each gets its own vectors', async () => {
  const batches = [];
  const batcher = new Batcher({
    embed: async (pictures) => batches.push(pictures.length) && Float32Array.from(pictures as never),
  });
  const clip = (pictures) => batcher.withReader((embed) => Promise.resolve(pictures).then(embed));
  const vectors = await Promise.all([clip([1, 2, 3]), clip([]), clip([4, 5]), clip([6])]);
  expect([batches, vectors.map((own) => [...own])]).toEqual([[6], [[1, 2, 3], [], [4, 5], [6]]]);
});

describe('a camera’s proxy', () => {
  async function withProxy(filters, seconds = 8) {
    const card = scratchFolder();
    const original = numberedVideo(join(card, 'GX010001.MP4'), { frames: 200, size: '320x180' });
    run(['-i', original, '-t', String(seconds), '-vf', filters, ...H264, '-f', 'mp4', join(card, 'GL010001.LRV')]);
    return probeQuickly(ffmpeg, original);
  }

  test('is read in place of its original', async () => {
    const video = await withProxy('scale=160:90');
    expect(await proxyFor(ffmpeg, video, size)).toMatchObject({ width: 160 });
    writeFileSync(video.path, 'The original can no longer be read.');
    expect((await index(video)).seen.toSorted((a, b) => a - b)).toEqual([0, 25, 50, 75, 100, 125, 150, 175]);
  });

  test.each([
    ['shorter', 'scale=160:90', 6],
    ['of another shape', 'scale=120:90,setsar=1', 8],
    ['of other pictures', 'scale=160:90,vflip', 8],
    ['too small for the model', 'scale=48:28,setdar=16/9', 8],
  ])('is left alone if it is %s', async (_, filters, seconds) => {
    expect(await proxyFor(ffmpeg, await withProxy(filters, seconds), size)).toBeNull();
  });
});
