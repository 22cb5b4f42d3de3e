import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomLcg } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changeDetector } from '../../core/media/change.ts';
import { decode } from '../../core/media/decode.ts';
import { probe } from '../../core/media/probe.ts';
import { longestGap, planSpans, sampleSpan } from '../../core/media/sampling.ts';
import { gather, H264, numberedVideo, numberOf, onEachBuild } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const size = { width: 64, height: 36 };
/** Large enough that keyframes are worth using. */
const withKeyframes = (name, ...options) =>
  numberedVideo(join(folder, name), {
    frames: 600,
    rate: '30',
    size: '864x486',
    output: [...H264, '-sc_threshold', '0', ...options],
  });
const VIDEOS = {
  'every half second': withKeyframes('close.mp4', '-g', '15'),
  'every two seconds': withKeyframes('two.mp4', '-g', '60'),
  'every ten seconds': withKeyframes('sparse.mp4', '-g', '300', '-bf', '2'),
  'at uneven times': withKeyframes(
    'uneven.mkv',
    '-g',
    '999',
    '-force_key_frames',
    '0,0.9,1.8,4.9,5.1,7.3,8.5,8.6,9.9,15,16',
  ),
  'every second, in a transport stream': withKeyframes('stream.ts', '-g', '30'),
};
const SPANS = [0, 7, 14].map((start) => ({ start, end: Math.min(20, start + 7), last: start === 14 }));

/** The same build behind a script that logs its arguments and may refuse some. */
function watched(ffmpeg, refusal = '') {
  const path = join(scratchFolder(), 'ffmpeg');
  writeFileSync(path, `#!/bin/sh\necho "$*" >> "$0.log"\n${refusal}\nexec "${ffmpeg.path}" "$@"\n`);
  chmodSync(path, 0o755);
  return { ffmpeg: { ...ffmpeg, path }, commands: () => readFileSync(`${path}.log`, 'utf8').trim().split('\n') };
}

await onEachBuild((ffmpeg) => {
  test.each(Object.keys(VIDEOS).flatMap((name) => [1, 2].map((rate) => [name, rate])))(
    'with keyframes %s, no gap at %i a second is over the bound, across spans too',
    async (name, rate) => {
      const video = await probe(ffmpeg, VIDEOS[name]);
      const samples = [];
      for (const span of SPANS) samples.push(...(await gather(sampleSpan(ffmpeg, video, span, { rate, size }))));
      const gaps = samples.map(({ time }, at) => (samples[at + 1]?.time ?? 20) - time);
      expect(samples[0].time).toBe(0);
      expect(Math.min(...gaps)).toBeGreaterThan(0);
      expect(Math.max(...gaps)).toBeLessThanOrEqual(longestGap(rate));
      expect(samples.length).toBeLessThanOrEqual(20 * rate);
      expect(samples.map(({ picture }) => numberOf(picture))).toEqual(samples.map(({ time }) => Math.round(30 * time)));
    },
  );

  test('decodes keyframes alone where they are close enough', async () => {
    const spy = watched(ffmpeg);
    const video = await probe(ffmpeg, VIDEOS['every two seconds']);
    expect(await gather(sampleSpan(spy.ffmpeg, video, planSpans(video, 1)[0], { rate: 1, size }))).toHaveLength(10);
    expect(spy.commands()).toEqual([expect.stringContaining('-skip_frame:v nokey')]);
  });

  test('takes every frame once when asked to, across spans', async () => {
    const video = await probe(
      ffmpeg,
      numberedVideo(join(folder, 'all.mp4'), {
        frames: 300,
        rate: '30000/1001',
        output: [...H264, '-g', '45', '-bf', '2'],
      }),
    );
    const samples = [];
    for (const span of planSpans(video, Infinity))
      samples.push(...(await gather(sampleSpan(ffmpeg, video, span, { rate: Infinity, size }))));
    expect(samples.map(({ picture }) => numberOf(picture))).toEqual([...Array(300).keys()]);
  });

  test('a clip of four frames yields one', async () => {
    const video = await probe(ffmpeg, numberedVideo(join(folder, 'short.mp4'), { frames: 4 }));
    expect(await gather(sampleSpan(ffmpeg, video, planSpans(video, 1)[0], { rate: 1, size }))).toMatchObject([
      { time: 0 },
    ]);
  });

  test('returns to the processor when hardware decoding fails', async () => {
    const spy = watched(ffmpeg, 'case "$*" in *-hwaccel*) exit 1;; esac');
    const video = await probe(ffmpeg, VIDEOS['every ten seconds']);
    expect(await gather(sampleSpan(spy.ffmpeg, video, SPANS[0], { rate: 5, size, hardware: true }))).toHaveLength(35);
    expect(spy.commands().map((command) => command.includes('-hwaccel'))).toEqual([true, false]);
  });

  test('holds FFmpeg back while frames wait', async () => {
    const video = await probe(ffmpeg, VIDEOS['every half second']);
    const frames = decode(ffmpeg, video, { from: 0, to: Infinity, size: { width: 864, height: 486 } });
    await frames.next();
    const before = process.memoryUsage().arrayBuffers;
    await new Promise((resolve) => setTimeout(resolve, 1500));
    // All 600 frames would be 750 MB.
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(30e6);
    await frames.return();
  });
});

test('spans cover a video exactly once', () => {
  const property = fc.property(
    fc.double({ min: 0.01, max: 30_000, noNaN: true }),
    fc.constantFrom(0.1, 1, 2, 5, 60, Infinity),
    (duration, rate) => {
      const spans = planSpans({ duration, seekable: true }, rate);
      expect([0, ...spans.map(({ end }) => end)]).toEqual([...spans.map(({ start }) => start), duration]);
      expect(spans.every(({ start, end }) => end > start)).toBe(true);
    },
  );
  fc.assert(property);
});

describe('passing over frames that have not changed', () => {
  const [width, height] = [398, 224];
  const random = randomLcg(1);
  /** A noisy still scene, with boxes drawn on it. */
  const scene = (boxes = [], level = 100) => {
    const rgb = Uint8Array.from({ length: 3 * width * height }, () => level + 12 * (random() - 0.5));
    for (const [left, top, side, value] of boxes)
      for (let y = top; y < top + side; y++) rgb.fill(value, 3 * (y * width + left), 3 * (y * width + left + side));
    return { width, height, rgb };
  };
  const keptOf = (pictures) => {
    const isNew = changeDetector();
    return pictures.flatMap((picture, at) => (isNew(picture) ? at : []));
  };

  test('noise is no change, and a thing 1% of the width across is, wherever it appears', () => {
    const property = fc.property(fc.nat(width - 4), fc.nat(height - 4), (left, top) => {
      expect(keptOf([scene(), scene(), scene([[left, top, 4, 200]]), scene([[left, top, 4, 200]]), scene()])).toEqual([
        0, 2, 4,
      ]);
    });
    fc.assert(property, { numRuns: 20 });
  });

  test('a burnt-in clock soon stops counting, and something new elsewhere still does', () => {
    const kept = keptOf(
      Array.from({ length: 40 }, (_, at) =>
        scene([[10, 10, 6, at % 2 ? 255 : 0], ...(at === 30 ? [[200, 100, 5, 200]] : [])]),
      ),
    );
    expect(kept.length).toBeLessThan(8);
    expect(kept).toContain(30);
  });

  test('a slow fade adds up', () => {
    expect(keptOf(Array.from({ length: 20 }, (_, at) => scene([], 100 + 2 * at))).length).toBeGreaterThanOrEqual(3);
  });
});
