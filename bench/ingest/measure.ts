// Times `reelseek index` against the usual way and against the model alone, on the same cores and the same FFmpeg.
import { execFile } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { sum } from 'd3-array';
import { builtPath } from '../../core/base/package-paths.ts';
import type { IndexReport } from '../../core/engine/contract/videos.ts';
import { type Ffmpeg, findFfmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { inScratchFolder } from '../cache.ts';
import { timed } from '../contender.ts';
import { framesIn } from '../faults/kills.ts';
import { log } from '../log.ts';
import { familyOf, residentBytes } from '../processes.ts';
import { distinctCopies, footageOf, RECIPES } from './footage.ts';
import type { Share } from './usual-way.ts';
import { vitModel } from './vit.ts';

interface Rig {
  ffmpeg: Ffmpeg;
  model: string;
}

interface Indexed {
  seconds: number;
  frames: number;
  libraryBytes: number;
  peakMegabytes: number;
  times: number[];
}

const execute = promisify(execFile);
const cores = Array.from({ length: availableParallelism() }, (_, core) => core);
/** The usual way is timed on this much of a long video, and on this many of the short clips. */
const SAMPLED_SECONDS = 600;
const SAMPLED_CLIPS = 40;

async function onEveryCore(
  { ffmpeg, model }: Rig,
  stretchesFor: (core: number) => Share['stretches'],
): Promise<number> {
  const entry = fileURLToPath(new URL('usual-way.ts', import.meta.url));
  const share = (core: number): string =>
    JSON.stringify({ model, ffmpeg: ffmpeg.path, stretches: stretchesFor(core) } satisfies Share);
  return sum(
    await Promise.all(
      cores.map(async (core) =>
        Number((await execute(process.execPath, ['--import', 'tsx', entry, share(core)])).stdout),
      ),
    ),
  );
}

/** From the command's start to its end, so loading the model and writing the library both count. */
function index({ ffmpeg, model }: Rig, path: string): Promise<Indexed> {
  return inScratchFolder(async (library) => {
    const env = { ...process.env, REELSEEK_HOME: library, REELSEEK_FFMPEG: ffmpeg.path };
    const running = execute(
      process.execPath,
      [builtPath('cli', 'main.js'), 'index', path, '--model', model, '--library', library, '--json'],
      { env },
    );
    let peak = 0;
    const sampler = setInterval(() => (peak = Math.max(peak, residentBytes(familyOf(running.child.pid!)))), 250);
    const { result, seconds } = await timed(() => running).finally(() => clearInterval(sampler));
    const libraryBytes = sum(
      readdirSync(library, { recursive: true, encoding: 'utf8' }),
      (name) => statSync(join(library, name)).size,
    );
    const times = (await framesIn(library)).map((line) => Number(line.split(' ').at(-2)));
    return {
      seconds,
      frames: (JSON.parse(result.stdout) as IndexReport).framesEmbedded,
      libraryBytes,
      peakMegabytes: peak / 1e6,
      times,
    };
  });
}

/** `sample` is what the usual way is timed on, and `seconds` the length of all the footage at `path`. */
async function compare(
  rig: Rig,
  name: string,
  path: string,
  seconds: number,
  sample: (core: number) => Share['stretches'],
): Promise<object> {
  const limitBefore = await onEveryCore(rig, () => []);
  const ours = await index(rig, path);
  const modelFramesPerSecond = (limitBefore + (await onEveryCore(rig, () => []))) / 2;
  const usual = await timed(() => onEveryCore(rig, sample));
  const baselineTimesRealTime = sum(cores.flatMap(sample), (stretch) => stretch.seconds) / usual.seconds;
  const result = {
    overBaseline: seconds / ours.seconds / baselineTimesRealTime,
    shareOfModelLimit: ours.frames / ours.seconds / modelFramesPerSecond,
    megabytesPerHour: (ours.libraryBytes / 1e6) * (3600 / seconds),
    timesRealTime: seconds / ours.seconds,
    baselineTimesRealTime,
    modelFramesPerSecond,
    footageSeconds: seconds,
    frames: ours.frames,
    peakMegabytes: ours.peakMegabytes,
  };
  log(name, result);
  return result;
}

async function compareOnFile(rig: Rig, name: string, path: string): Promise<object> {
  const { duration } = await probe(rig.ffmpeg, path);
  const seconds = Math.min(duration, SAMPLED_SECONDS) / cores.length;
  return compare(rig, name, path, duration, (core) => [{ path, start: core * seconds, seconds }]);
}

async function otherFootage(rig: Rig): Promise<object> {
  const { ffmpeg } = rig;
  const heavyKeyframes = await compareOnFile(rig, 'Heavy keyframes', await footageOf(ffmpeg, RECIPES.heavy, 600));
  const hevc4k = await compareOnFile(rig, '4K HEVC', await footageOf(ffmpeg, RECIPES.hevc, 120));
  const sparseKeyframes = await compareOnFile(
    rig,
    'Keyframes 10 s apart',
    await footageOf(ffmpeg, RECIPES.sparse, 120),
  );
  const camera = await index(rig, await footageOf(ffmpeg, RECIPES.camera, 600));
  const eventsFound = new Set(
    camera.times.filter((time) => time % 60 >= 31.3 && time % 60 <= 33.3).map((time) => Math.floor(time / 60)),
  ).size;
  const [short, long] = [
    await index(rig, await footageOf(ffmpeg, RECIPES.phone, 120)),
    await index(rig, await footageOf(ffmpeg, RECIPES.phone, 1200)),
  ];
  return inScratchFolder(async (folder) => {
    const clip = await footageOf(ffmpeg, RECIPES.phone, 3);
    await distinctCopies(clip, join(folder, 'few'), 100);
    const few = await index(rig, join(folder, 'few'));
    const sampled = (await distinctCopies(clip, join(folder, 'many'), 1000)).slice(0, SAMPLED_CLIPS);
    const shareOf = (core: number): Share['stretches'] =>
      sampled.filter((_, at) => at % cores.length === core).map((path) => ({ path, start: 0, seconds: 3 }));
    return {
      heavyKeyframes,
      hevc4k,
      sparseKeyframes,
      thousandClips: await compare(rig, 'A thousand clips', join(folder, 'many'), 3000, shareOf),
      stillCamera: { timesFewerFrames: 600 / camera.frames, events: 10, eventsFound },
      peakMegabytesAt: {
        twoMinutes: short.peakMegabytes,
        twentyMinutes: long.peakMegabytes,
        hundredClips: few.peakMegabytes,
      },
    };
  });
}

export async function measureIngest(options: { video?: string; model?: string; all?: boolean }): Promise<object> {
  const rig = { ffmpeg: await findFfmpeg(process.env.REELSEEK_FFMPEG), model: options.model ?? (await vitModel()) };
  const headline = await compareOnFile(
    rig,
    '1080p',
    options.video ?? (await footageOf(rig.ffmpeg, RECIPES.phone, 1200)),
  );
  return { ...headline, ...(options.all && (await otherFootage(rig))) };
}
