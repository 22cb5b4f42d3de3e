// Generated videos whose every frame says which frame it is.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, test } from 'vitest';
import { carried, findFfmpeg } from '../../core/media/find.ts';
import { childWatch } from '../../core/media/process.ts';

export const [carriedFfmpeg] = carried('ffmpeg');
const systemFfmpeg = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'ffmpeg'))
  .find((path) => existsSync(path));

function missingSuite() {
  // oxlint-disable-next-line vitest/expect-expect -- it stands for the suite that cannot run
  test('passes the same tests', (context) => context.skip('FFmpeg is not installed on this system'));
}

/** Runs a suite on the build that the package carries, and on the system's. */
export async function onEachBuild(suite) {
  const [probePath] = carried('ffprobe');
  const builds = {
    carried: { ...(await findFfmpeg(carriedFfmpeg)), probePath },
    system: systemFfmpeg && (await findFfmpeg(systemFfmpeg)),
  };
  for (const [name, build] of Object.entries(builds)) {
    describe(`the ${name} FFmpeg`, () => (build ? suite(build) : missingSuite()));
  }
}

export function ffmpeg(args, input?) {
  return execFileSync(carriedFfmpeg, ['-v', 'error', '-y', ...args], {
    input,
    maxBuffer: 2 ** 30,
    stdio: 'pipe',
    env: { GCONV_PATH: '/nonexistent' },
  });
}

export function ffprobe(path, ...args) {
  const show = args.length > 0 ? args : ['-show_streams', '-show_format'];
  return JSON.parse(
    execFileSync(carried('ffprobe')[0], ['-v', 'error', '-of', 'json', ...show, `file:${path}`], {
      env: { GCONV_PATH: '/nonexistent' },
    }).toString(),
  );
}

const [COLUMNS, ROWS] = [16, 4];
export const PATCHES = { left: [200, 60, 40], right: [40, 170, 90] };
export const H264 = ['-c:v', 'libx264', '-preset', 'ultrafast', '-pix_fmt', 'yuv420p'];

/** The top row holds the number's bits, the second their inverse, and the lower half two colours. */
function numberedFrame(number) {
  const cells = Array.from({ length: COLUMNS * ROWS }, (_, cell) => {
    const [x, y] = [cell % COLUMNS, Math.floor(cell / COLUMNS)];
    return y > 1
      ? x < COLUMNS / 2
        ? PATCHES.left
        : PATCHES.right
      : Array(3).fill(((number >> x) & 1) === y ? 20 : 235);
  });
  return Buffer.from(cells.flat());
}

export function numberedVideo(
  path,
  { frames = 50, rate = '25', size = '320x180', filters = [], sound = false, output = H264, matrix = 'bt601' } = {},
) {
  mkdirSync(dirname(path), { recursive: true });
  const pixels = Buffer.concat(Array.from({ length: frames }, (_, number) => numberedFrame(number)));
  const input = ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', `${COLUMNS}x${ROWS}`, '-r', rate, '-i', 'pipe:0'];
  const [top, bottom = 1] = rate.split('/').map(Number);
  const audio = sound ? ['-f', 'lavfi', '-i', `sine=r=48000:d=${(frames * bottom) / top}`] : [];
  const chain = [
    `scale=out_color_matrix=${matrix},format=yuv444p`,
    `scale=${size.replace('x', ':')}:flags=neighbor`,
    'setsar=1',
    ...filters,
  ];
  ffmpeg([...input, ...audio, '-vf', chain.join(','), ...output, `file:${path}`], pixels);
  return path;
}

export function colourAt({ width, height, rgb }, across, down) {
  const at = 3 * (Math.floor(down * height) * width + Math.floor(across * width));
  return [...rgb.subarray(at, at + 3)];
}

/** The frame's number, or null if the picture is not an upright numbered frame. */
export function numberOf(picture) {
  const bits = (y) =>
    Array.from({ length: COLUMNS }, (_, x) => colourAt(picture, (x + 0.5) / COLUMNS, (y + 0.5) / ROWS)[1] > 100);
  const [top, inverse] = [bits(0), bits(1)];
  const [red, green] = colourAt(picture, 0.25, 0.75);
  if (top.some((bit, x) => bit === inverse[x]) || red < green + 30) return null;
  return top.reduce((sum, bit, x) => sum + (bit ? 2 ** x : 0), 0);
}

/** Every frame of a file, decoded by FFmpeg's own rules and none of ours. */
export function numbersIn(path) {
  const size = { width: 64, height: 36 };
  const raw = ffmpeg([
    '-i',
    `file:${path}`,
    '-vsync',
    'passthrough',
    '-s',
    '64x36',
    '-pix_fmt',
    'rgb24',
    '-f',
    'rawvideo',
    '-',
  ]);
  const bytes = 3 * size.width * size.height;
  return Array.from({ length: raw.length / bytes }, (_, at) =>
    numberOf({ ...size, rgb: raw.subarray(at * bytes, (at + 1) * bytes) }),
  );
}

const SCENE_COLOURS = {
  red: [220, 30, 30],
  green: [30, 220, 30],
  blue: [30, 30, 220],
  yellow: [220, 220, 30],
  black: [30, 30, 30],
};

/** Plain scenes such as `'red 3, blue 2'`, in seconds. A spot moves, so that no frame repeats, along a path set by `seed`. */
export function sceneVideo(path, scenes, { seed = 0, size = '64x48', output = [] } = {}) {
  mkdirSync(dirname(path), { recursive: true });
  const rate = 4;
  const colours = scenes
    .split(', ')
    .flatMap((scene) => Array(rate * Number(scene.split(' ')[1])).fill(SCENE_COLOURS[scene.split(' ')[0]]));
  const frames = colours.map((colour, frame) => {
    const spots = [(frame * 7 + seed * 13) % 64, (frame * 5 + Math.floor(seed / 64) * 11 + 3) % 64];
    return Buffer.from(
      Array.from({ length: 64 }, (_, cell) => (spots.includes(cell) ? [128, 128, 128] : colour)).flat(),
    );
  });
  const input = ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', '8x8', '-r', String(rate), '-i', 'pipe:0'];
  ffmpeg(
    [
      ...input,
      '-vf',
      `scale=${size.replace('x', ':')}:flags=neighbor,setsar=1`,
      ...H264,
      '-g',
      '8',
      ...output,
      `file:${path}`,
    ],
    Buffer.concat(frames),
  );
  return path;
}

export async function gather(frames) {
  const all = [];
  for await (const frame of frames) all.push(frame);
  return all;
}

let runningNow = [];
childWatch.on('change', (running) => (runningNow = running));

/** What `work` returns, and how many FFmpeg processes it started. */
export async function countingProcesses(work) {
  const earlier = runningNow;
  const pids = new Set();
  const note = (running) => running.filter((pid) => !earlier.includes(pid)).forEach((pid) => pids.add(pid));
  childWatch.on('change', note);
  const result = await work().finally(() => childWatch.off('change', note));
  return { result, processes: pids.size };
}
