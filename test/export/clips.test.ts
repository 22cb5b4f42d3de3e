import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { deliver } from '../../core/export/deliver.ts';
import { renderExport } from '../../core/export/render.ts';
import { probe } from '../../core/media/probe.ts';
import { ffmpeg as run, ffprobe, H264, numberedVideo, numberOf, numbersIn, onEachBuild } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const output = [
  '-c:v',
  'libx264',
  '-preset',
  'superfast',
  '-bf',
  '2',
  '-g',
  '25',
  '-sc_threshold',
  '0',
  '-pix_fmt',
  'yuv420p',
];
const source = (name, options = {}) =>
  numberedVideo(join(folder, name), { frames: 150, sound: true, output, ...options });
const SOURCES = {
  mp4: source('a.mp4'),
  mkv: source('b.mkv', { output: [...output, '-c:a', 'pcm_s16le'] }),
  mts: source('c.mts', { output: [...output, '-f', 'mpegts'] }),
};
const turned = join(folder, 'turned.mov');
run([
  '-i',
  source('sideways.mp4', { filters: ['transpose=clock'] }),
  '-c',
  'copy',
  '-metadata:s:v',
  'rotate=90',
  turned,
]);
const silent = source('silent.mp4', { sound: false, rate: '50', size: '640x360', output: H264 });
const from = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const streamOf = (path, type) => ffprobe(path).streams.find(({ codec_type }) => codec_type === type);

await onEachBuild((ffmpeg) => {
  async function exported(
    format,
    cuts,
    { cut = 'exact', name = 'out', overwrite = false, destination = join(scratchFolder(), name) } = {},
  ) {
    const job = { format, cut, name: '', destination, cuts: [] };
    for (const [path, start, end] of cuts) {
      const video = await probe(ffmpeg, path);
      // Sound may begin before the picture, and times count from whichever is first.
      const lead = Number(streamOf(path, 'video').start_time) - video.startTime;
      job.cuts.push({ video, start: start + lead, end: end + lead, time: start + lead });
    }
    return deliver(job, { overwrite, isFootage: async () => false }, (staging) =>
      renderExport(ffmpeg, job, staging, () => {}),
    );
  }

  test.each(Object.entries({ ...SOURCES, turned }))(
    'an exact clip of %s has just the frames asked for, upright and with its sound',
    async (_, path) => {
      const { files } = await exported('clips', [[path, 1.5, 3.2]]);
      expect(numbersIn(files[0])).toEqual(from(37, 79));
      expect(streamOf(files[0], 'video').side_data_list?.find(({ rotation }) => rotation)).toBeUndefined();
      expect(Number(streamOf(files[0], 'audio').duration)).toBeCloseTo(1.72, 1);
      expect(Number(streamOf(files[0], 'video').duration)).toBeCloseTo(1.72, 1);
    },
  );

  test.each(Object.entries({ ...SOURCES, turned }))(
    'a lossless clip of %s starts at the keyframe that it says, and reaches the out point',
    async (_, path) => {
      const { files, notes } = await exported('clips', [[path, 4.5, 5.2]], { cut: 'lossless' });
      const numbers = numbersIn(files[0]);
      expect(numbers[0] % 25).toBe(0);
      expect(notes).toEqual([expect.stringContaining(`by up to ${(4.5 - numbers[0] / 25).toFixed(2)} seconds`)]);
      expect(numbers.filter((number) => number < 130)).toEqual(from(numbers[0], 129));
      expect(numbers.at(-1)).toBeLessThan(136);
      expect(streamOf(files[0], 'audio').codec_name).toBe(streamOf(path, 'audio').codec_name);
    },
  );

  test('a reel joins sources of other sizes and rates, with and without sound, in order', async () => {
    const { files } = await exported(
      'reel',
      [
        [SOURCES.mp4, 2, 3],
        [silent, 1, 2],
        [turned, 0.4, 0.8],
      ],
      { name: 'reel.mp4' },
    );
    const numbers = numbersIn(files[0]);
    expect([...numbers.slice(0, 25), ...numbers.slice(50)]).toEqual([...from(50, 74), ...from(10, 19)]);
    expect([numbers[25], numbers[49]]).toEqual([expect.closeTo(50, -0.5), expect.closeTo(98, -0.5)]);
    expect(Number(streamOf(files[0], 'audio').duration)).toBeCloseTo(2.4, 0.8);
  });

  test.each(['still.png', 'still.JPG'])('%s is the frame at full size', async (name) => {
    const { data, info } = await sharp((await exported('still', [[turned, 2.01, 2.01]], { name })).files[0])
      .raw()
      .toBuffer({ resolveWithObject: true });
    expect([info.width, info.height, numberOf({ ...info, rgb: data })]).toEqual([320, 180, 50]);
  });

  test('a file is replaced only on request, and footage never', async () => {
    const destination = join(scratchFolder(), 'list.csv');
    writeFileSync(destination, 'mine');
    await expect(exported('csv', [[turned, 0, 1]], { destination })).rejects.toMatchObject({ code: 'exists' });
    expect(readFileSync(destination, 'utf8')).toBe('mine');
    await exported('csv', [[turned, 0, 1]], { destination, overwrite: true });
    expect(readFileSync(destination, 'utf8')).toContain('turned.mov');
    await expect(exported('reel', [[turned, 0, 1]], { destination: turned, overwrite: true })).rejects.toMatchObject({
      code: 'is-footage',
    });
  });

  test('an export that fails partway leaves nothing behind', async () => {
    const [video, parent, onProgress] = [await probe(ffmpeg, silent), scratchFolder(), vi.fn()];
    const cuts = [video, { ...video, path: join(folder, 'gone.mp4') }].map((one) => ({ video: one, start: 0, end: 1 }));
    const job = { format: 'clips', cut: 'exact', cuts, destination: join(parent, 'new', 'clips') };
    await expect(deliver(job, {}, (staging) => renderExport(ffmpeg, job, staging, onProgress))).rejects.toThrow(
      /gone.mp4/,
    );
    expect(onProgress).toHaveBeenCalledWith(0.5);
    expect(readdirSync(parent)).toEqual([]);
  });
});
