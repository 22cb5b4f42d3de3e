// Unusual containers, lengths and layouts of pixels.
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { fitToShape, workingSize } from '../../core/base/resize.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { probeQuickly, readSamples } from '../../core/media/reading.ts';
import { frameAt } from '../../core/media/still.ts';
import {
  carriedFfmpeg,
  colourAt,
  ffmpeg as run,
  gather,
  numberedVideo,
  numberOf,
  onEachBuild,
} from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const size = { width: 96, height: 54 };
const furthest = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

function made(name, source, ...args) {
  run(['-f', 'lavfi', '-i', source, ...args, join(folder, name)]);
  return join(folder, name);
}

/** Written through a pipe, so that nothing can go back and fill in the header. */
function streamed(name, ...args) {
  const sources = ['-f', 'lavfi', '-i', 'testsrc=s=96x54:r=25:d=10', '-f', 'lavfi', '-i', 'sine=d=10:r=48000'];
  writeFileSync(join(folder, name), run([...sources, '-pix_fmt', 'yuv420p', ...args, '-']));
  return join(folder, name);
}

const STREAMED = [
  streamed('opus.webm', '-c:v', 'libvpx', '-deadline', 'realtime', '-c:a', 'libopus', '-f', 'webm'),
  streamed('steady-sound.mkv', '-c:v', 'mpeg4', '-c:a', 'ac3', '-f', 'matroska'),
  streamed('live.flv', '-c:v', 'flv', '-c:a', 'aac', '-f', 'flv'),
  streamed('piped.avi', '-c:v', 'mjpeg', '-c:a', 'pcm_s16le', '-f', 'avi'),
  streamed('fragments.mp4', '-c:v', 'mpeg4', '-movflags', 'frag_keyframe+empty_moov', '-f', 'mp4'),
];

const CONTAINERS = Object.entries({
  'a.gif': ['-pix_fmt', 'rgb8'],
  'a.wtv': ['-q:v', '2'],
  'a.h264': ['-pix_fmt', 'yuv420p'],
  'a.m2v': ['-q:v', '2'],
  'a.mjpeg': ['-q:v', '2'],
  'a.nut': ['-q:v', '2'],
  'a.rm': ['-q:v', '2'],
  'a.y4m': [],
  'a.ivf': ['-deadline', 'realtime', '-pix_fmt', 'yuv420p'],
  'a.apng': [],
}).map(([name, output]) => numberedVideo(join(folder, name), { frames: 75, size: '160x96', output }));

/** A blue square on a clear ground, whose hidden colour is red. */
const TITLE =
  'color=red@0:s=96x54:r=5:d=3,format=rgba[g];color=blue:s=32x32:r=5:d=3,format=rgba[s];[g][s]overlay=8:8:format=rgb';
const TRANSPARENT = [
  made('prores.mov', TITLE, '-c:v', 'prores_ks', '-profile:v', '4', '-pix_fmt', 'yuva444p10le'),
  made('animation.mov', TITLE, '-c:v', 'qtrle'),
  made('png.mov', TITLE, '-c:v', 'png'),
  made('ffv1.mkv', TITLE, '-c:v', 'ffv1', '-pix_fmt', 'yuva420p'),
  made('vp9.webm', TITLE, '-c:v', 'libvpx-vp9', '-pix_fmt', 'yuva420p', '-auto-alt-ref', '0'),
  made('title.gif', `${TITLE},split[a][b];[a]palettegen[p];[b][p]paletteuse`),
];

const [ORANGE, GREY] = [
  [200, 120, 40],
  [60, 60, 60],
];
const plain = (colour) => `color=0x${Buffer.from(colour).toString('hex')}:s=96x54:r=5:d=3,format=rgb24`;
const PALETTE = `${plain(ORANGE)},split[a][b];[a]palettegen=reserve_transparent=0[p];[b][p]paletteuse`;
const LAYOUTS = [
  ...['avi', 'mov', 'nut'].map((type) => [made(`palette.${type}`, PALETTE, '-c:v', 'rawvideo'), ORANGE]),
  [made('rgb565.nut', plain(ORANGE), '-c:v', 'rawvideo', '-pix_fmt', 'rgb565le'), ORANGE],
  [made('rgb.mkv', plain(ORANGE), '-c:v', 'libx264rgb'), ORANGE],
  [made('deep.mkv', plain(ORANGE), '-c:v', 'ffv1', '-pix_fmt', 'gbrp16le', '-strict', '-2'), ORANGE],
  [made('packed.mov', plain(ORANGE), '-c:v', 'rawvideo', '-pix_fmt', 'uyvy422'), ORANGE],
  [made('grey.mkv', plain(GREY), '-c:v', 'ffv1', '-pix_fmt', 'gray'), GREY],
  [made('grey.mov', plain(GREY), '-c:v', 'png', '-pix_fmt', 'gray16be'), GREY],
];

await onEachBuild((ffmpeg) => {
  /** The picture two seconds in, for a still and for the index. */
  async function picturesOf(path) {
    const video = await probeQuickly(ffmpeg, path);
    const [sample] = await gather(readSamples(ffmpeg, video, { start: 2, end: 3, last: false }, { rate: 1, size }));
    return [(await frameAt(ffmpeg, video, 2, size)).picture, sample.picture];
  }

  test.each(STREAMED)('%s, which states no length, gets its true one', async (path) => {
    for (const video of [await probe(ffmpeg, path), await probeQuickly(ffmpeg, path)])
      expect(Math.abs(video.duration - 10)).toBeLessThan(0.2);
  });

  test.each(CONTAINERS)('reads %s at its true times', async (path) => {
    expect(Math.abs((await probe(ffmpeg, path)).duration - 3)).toBeLessThan(0.2);
    const [still, sample] = (await picturesOf(path)).map(numberOf);
    expect([Math.abs(still - 50) <= 1, sample]).toEqual([true, still]);
  });

  test.each(TRANSPARENT)('lays what is transparent in %s on black', async (path) => {
    for (const picture of await picturesOf(path)) {
      expect(furthest(colourAt(picture, 0.8, 0.8), [0, 0, 0])).toBeLessThan(4);
      expect(furthest(colourAt(picture, 0.25, 0.45), [0, 0, 255])).toBeLessThan(8);
    }
  });

  test.each(LAYOUTS)('%s has its true colour, away from its start too', async (path, colour) => {
    for (const picture of await picturesOf(path)) expect(furthest(colourAt(picture, 0.5, 0.5), colour)).toBeLessThan(7);
  });

  test.each(['png', 'jpg', 'gif', 'bmp'])('a still %s is not a video, whatever it is called', async (type) => {
    const still = made(`still.${type}`, 'testsrc=s=96x54', '-frames:v', '1', '-y');
    writeFileSync(`${still}.mp4`, readFileSync(still));
    for (const path of [still, `${still}.mp4`])
      await expect(probeQuickly(ffmpeg, path)).rejects.toThrow(/still picture/);
  });

  test('a build without zscale gives HDR pictures at an odd size too', async () => {
    const tags = ['-colorspace', 'bt2020nc', '-color_primaries', 'bt2020', '-color_trc', 'arib-std-b67'];
    const video = await probe(ffmpeg, made('hlg.mp4', plain(GREY), '-pix_fmt', 'yuv420p', ...tags));
    const pictureAt = async (wanted) => (await frameAt({ ...ffmpeg, hasZscale: false }, video, 0, wanted)).picture;
    const [odd, even] = [await pictureAt({ width: 47, height: 27 }), await pictureAt(size)];
    expect(video.colour.hdr).toBe('hlg');
    expect(furthest(colourAt(odd, 0.99, 0.99), colourAt(even, 0.5, 0.5))).toBeLessThan(3);
  });

  test('a file of zeros holds no data yet', async () => {
    writeFileSync(join(folder, 'reserved.mp4'), '');
    truncateSync(join(folder, 'reserved.mp4'), 5e6);
    await expect(probeQuickly(ffmpeg, join(folder, 'reserved.mp4'))).rejects.toThrow(/no data yet/);
  });

  test('shrinks with the filter that the model names', async () => {
    const video = await probe(ffmpeg, made('detail.mov', 'testsrc=s=320x180:d=0.04', '-c:v', 'png', '-y'));
    const raw = { raw: { width: 320, height: 180, channels: 3 } } as const;
    const { rgb: whole } = (await frameAt(ffmpeg, video, 0, video)).picture;
    const errorOf = async (filter, kernel) => {
      const shape = { width: 45, height: 45, fit: 'squash', filter } as const;
      const { rgb } = fitToShape((await frameAt(ffmpeg, video, 0, workingSize(video, shape))).picture, shape);
      const truth = await sharp(whole, raw).resize(45, 45, { fit: 'fill', kernel }).raw().toBuffer();
      return rgb.reduce((sum, value, at) => sum + Math.abs(value - truth[at]), 0);
    };
    expect(await errorOf('bilinear', 'linear')).toBeLessThan(await errorOf('bicubic', 'linear'));
    expect(await errorOf('bicubic', 'cubic')).toBeLessThan(await errorOf('bilinear', 'cubic'));
  });
});

test.each([
  [3, 57],
  [30, 30],
  [57, 3],
])('recordings of %i and %i seconds that were joined have the length of both', async (...lengths) => {
  const part = (seconds) =>
    run(['-f', 'lavfi', '-i', `testsrc=s=96x54:r=10:d=${seconds}`, '-q:v', '2', '-f', 'mpegts', '-']);
  writeFileSync(join(folder, 'joined.ts'), Buffer.concat(lengths.map(part)));
  const { duration } = await probeQuickly(await findFfmpeg(carriedFfmpeg), join(folder, 'joined.ts'));
  expect(Math.abs(duration - 60)).toBeLessThan(1);
});
