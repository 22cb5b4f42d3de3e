import { chmodSync, copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join, relative } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findFfmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { childWatch } from '../../core/media/process.ts';
import { frameAt } from '../../core/media/still.ts';
import { isSourceCode } from '../../core/media/files/file-kinds.ts';
import { walk } from '../../core/media/files/walk.ts';
import {
  carriedFfmpeg,
  ffmpeg as run,
  gather,
  H264,
  numberedVideo,
  numberOf,
  onEachBuild,
} from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const good = numberedVideo(join(folder, 'good.mp4'), { sound: true });
const size = { width: 160, height: 90 };

function file(name, content, root = folder) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), content);
  return join(root, name);
}

function converted(name, ...args) {
  run([...args, join(folder, name)]);
  return join(folder, name);
}

const key = '0123456789abcdef0123456789abcdef';
const REFUSED = [
  [file('empty.mp4', ''), /"empty.mp4": the file is empty/],
  [file('notes.avi', 'Dear diary, '.repeat(500)), /not a video/],
  [file('unfinalised.mp4', readFileSync(good).subarray(0, 9000)), /cut off before it was finalised/],
  [converted('sound.mp4', '-i', good, '-vn'), /only sound/],
  [
    converted(
      'locked.mp4',
      '-i',
      good,
      '-c',
      'copy',
      '-encryption_scheme',
      'cenc-aes-ctr',
      '-encryption_key',
      key,
      '-encryption_kid',
      key,
    ),
    /encrypted/,
  ],
  [
    converted('huge.avi', '-f', 'lavfi', '-i', 'color=s=9000x8000', '-frames:v', '1', '-c:v', 'mjpeg'),
    /over the limit of 67 megapixels/,
  ],
  [file('list.mp4', `ffconcat version 1.0\nfile good.mp4\n`), /playlist/],
  [join(folder, 'absent.mp4'), /not there/],
];

await onEachBuild((ffmpeg) => {
  test.each(REFUSED)('refuses %s with its cause', async (path, cause) => {
    await expect(probe(ffmpeg, path)).rejects.toMatchObject({
      code: 'unreadable',
      message: expect.stringMatching(cause),
    });
  });

  test('a playlist that poses as a video opens no address', async () => {
    const onRequest = vi.fn((_, response) => response.end());
    const server = createServer(onRequest);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const playlist = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:2,\nhttp://127.0.0.1:${server.address().port}/a.ts\n#EXT-X-ENDLIST\n`;
    await expect(probe(ffmpeg, file('stream.avi', playlist))).rejects.toMatchObject({ code: 'unreadable' });
    server.close();
    expect(onRequest).not.toHaveBeenCalled();
  });

  test.each([
    '-i.mp4',
    'a: b.mp4',
    'concat:good.mp4',
    `"it's" 100%d [x];.mp4`,
    'two\nlines.mp4',
    '🎬 caf\u00e9.mp4',
    '🎬 cafe\u0301.mp4',
  ])('reads a file named %j', async (name) => {
    copyFileSync(good, join(folder, name));
    expect(numberOf((await frameAt(ffmpeg, await probe(ffmpeg, join(folder, name)), 1, size)).picture)).toBe(25);
  });

  test('a long file that was cut short has the length that can be read', async () => {
    const whole = readFileSync(
      numberedVideo(join(folder, 'long.mp4'), {
        frames: 1000,
        rate: '5',
        output: [...H264, '-g', '10', '-movflags', 'faststart'],
      }),
    );
    expect((await probe(ffmpeg, file('cut.mp4', whole.subarray(0, whole.length / 2)))).duration).toBeCloseTo(100, -1.3);
  });

  test('sound that cannot be decoded is left out, and the picture is read', async () => {
    const path = file(
      'odd-sound.mkv',
      readFileSync(converted('odd.mkv', '-i', good, '-c', 'copy'), 'latin1').replace('A_AAC', 'A_XYZ'),
    );
    writeFileSync(path, readFileSync(path, 'utf8'), 'latin1');
    const video = await probe(ffmpeg, path);
    expect(video.audio).toBeNull();
    expect(numberOf((await frameAt(ffmpeg, video, 1.03, size)).picture)).toBe(25);
  });

  test('takes the date shot from the metadata, unless the camera had no clock', async () => {
    const shot = async (date) =>
      (await probe(ffmpeg, converted('dated.mp4', '-i', good, '-c', 'copy', '-metadata', `creation_time=${date}`)))
        .shotAt;
    expect([await shot('2019-07-04T10:00:00Z'), await shot('1970-01-01T00:00:05Z')]).toEqual([
      Date.UTC(2019, 6, 4, 10),
      null,
    ]);
  });
});

test('a stalled FFmpeg is stopped', async () => {
  const ffmpeg = await findFfmpeg(carriedFfmpeg);
  const video = await probe(ffmpeg, good);
  const path = file('stalls', '#!/bin/sh\nexec sleep 600\n');
  chmodSync(path, 0o755);
  let running = [];
  childWatch.on('change', (pids) => (running = pids));
  await expect(frameAt({ ...ffmpeg, path, stallSeconds: 0.2 }, video, 0, size)).rejects.toMatchObject({
    code: 'stalled',
  });
  await expect(probe({ ...ffmpeg, probePath: path, stallSeconds: 0.2 }, good)).rejects.toMatchObject({
    code: 'stalled',
  });
  await vi.waitFor(() => expect(running).toEqual([]));
});

describe('finding FFmpeg', () => {
  test('takes the system’s before the carried one, and the carried one when there is no other', async (context) => {
    const system = join(scratchFolder(), 'ffmpeg');
    symlinkSync(carriedFfmpeg, system);
    vi.stubEnv('PATH', dirname(system));
    const [withSystem, without] = [await findFfmpeg(), vi.stubEnv('PATH', '') && (await findFfmpeg())];
    vi.unstubAllEnvs();
    context.skip(without.path.includes('ffmpeg-static'), 'ffmpeg-static is installed, and comes before both');
    expect([withSystem.path, without.path]).toEqual([system, carriedFfmpeg]);
  });

  test('says so when the setting names something else', async () => {
    await expect(findFfmpeg(good)).rejects.toThrow(/is not an FFmpeg that runs/);
  });
});

describe('walking a folder', () => {
  const namesUnder = async (root, onProblem = () => {}) =>
    (await gather(walk(root, { onProblem })))
      .flat()
      .filter(({ unknown }) => !unknown)
      .map(({ path }) => relative(root, path));

  test('finds videos in any letter case, once, and passes over litter', async () => {
    const root = scratchFolder();
    const wanted = ['A.MP4', 'b.Mov', 'c.m2ts', 'trip/d.VOB'];
    const litter = [
      'a.LRV',
      'a.LRF',
      'a.THM',
      '._A.MP4',
      '.Trashes/x.mp4',
      '$RECYCLE.BIN/x.mp4',
      'trip/@eaDir/x.mp4',
      '#recycle/x.mp4',
      'notes.txt',
    ];
    for (const name of [...wanted, ...litter]) file(name, 'x', root);
    symlinkSync(root, join(root, 'trip', 'loop'));
    symlinkSync(join(root, 'trip'), join(root, 'again'));
    symlinkSync(join(root, 'nowhere'), join(root, 'broken.mp4'));
    expect(await namesUnder(root)).toEqual(wanted);
  });

  test('tells TypeScript from a transport stream', async () => {
    const paths = [
      file('code.ts', 'Get.started();\n'),
      file('code.mts', '// é\n'),
      converted('real.mts', '-i', good, '-c', 'copy', '-f', 'mpegts'),
    ];
    expect(await Promise.all(paths.map((path) => isSourceCode({ path, size: 1 })))).toEqual([true, true, false]);
  });

  test('reports a folder that it may not read, and goes on', async () => {
    const root = scratchFolder();
    for (const name of ['closed/a.mp4', 'open/b.mp4']) file(name, 'x', root);
    chmodSync(root, 0o755);
    chmodSync(join(root, 'closed'), 0);
    const problems = [];
    // Root may read anything, so become nobody for the walk.
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid(65_534);
    const names = await namesUnder(root, (problem) => problems.push(problem)).finally(
      () => isRoot && process.seteuid(0),
    );
    chmodSync(join(root, 'closed'), 0o755);
    expect(names).toEqual(['open/b.mp4']);
    expect(problems).toEqual([
      { path: join(root, 'closed'), error: expect.stringContaining('do not have permission') },
    ]);
  });
});
