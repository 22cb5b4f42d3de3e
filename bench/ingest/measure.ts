// Times `reelseek index` against its limit and against the usual way, on the same cores. The limit is the model's time
// for the embedded frames, plus the decoding of what those frames depend on, shared among the cores.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mean, sum } from 'd3-array';
import { packageRoot } from '../../core/base/package-paths.ts';
import { isAtOrUnder } from '../../core/base/paths.ts';
import { withHugePages } from '../../core/engine/processes/huge-pages.ts';
import type { FromWorker } from '../../core/engine/processes/messages.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { LIBAV_CONTAINERS } from '../../core/media/libav/input.ts';
import { probe } from '../../core/media/probe.ts';
import { log } from '../log.ts';
import { distinctCopies, footageOf, isReal, type Studio } from './footage.ts';
import { index, type Indexed } from './indexing.ts';
import { OTHER_ROWS, type Part, ROWS } from './rows.ts';
import { vitModel } from './vit.ts';
import type { Yardstick } from './yardstick.ts';

export interface IngestOptions {
  video?: string;
  model?: string;
  all?: boolean;
  /** Names of rows, with commas between, in place of the headline. */
  rows?: string;
  /** The folder of real footage. */
  streams?: string;
}

/** Calls a method on every core at once, each with its own argument. */
type OnEveryCore = <Name extends keyof Yardstick>(
  method: Name,
  argumentFor: (core: number) => Parameters<Yardstick[Name]>[0],
) => Promise<number[]>;

interface Rig {
  studio: Studio;
  model: string;
  onEveryCore: OnEveryCore;
  /** What the command reads whatever the footage: its code and the model. */
  fixedBytes: number;
  /** How long it takes with next to no footage. */
  fixedSeconds: number;
}

/** Of the videos of one kind in a row. Work is in seconds on one core. */
type PartFigures = Record<'footageSeconds' | 'bytes' | 'chosen' | 'decodingSeconds' | 'usualSeconds', number>;

const CORES = availableParallelism();
/**
 * The limit's decoding is timed on this many frames of a row. The usual way is timed on a little footage, and where that
 * is so quick that starting FFmpeg would count, on as much as takes these seconds.
 */
const SAMPLED = { frames: 18, footageSeconds: 2, seconds: 3 };

async function withYardsticks<Result>(args: string[], work: (call: OnEveryCore) => Promise<Result>): Promise<Result> {
  const entry = fileURLToPath(new URL('yardstick.ts', import.meta.url));
  const children = Array.from({ length: CORES }, () =>
    fork(entry, args, { execArgv: ['--import', 'tsx'], env: withHugePages() }),
  );
  const onEveryCore: OnEveryCore = (method, argumentFor) =>
    Promise.all(
      children.map(async (child, core) => {
        child.send({ id: 0, method, argument: argumentFor(core) });
        const [message] = (await once(child, 'message')) as [Extract<FromWorker, { reply: unknown }>];
        if (!message.reply.ok) throw new Error(message.reply.message);
        return message.reply.value as number;
      }),
    );
  try {
    await Promise.all(children.map((child) => once(child, 'message')));
    return await work(onEveryCore);
  } finally {
    for (const child of children) child.kill();
  }
}

async function pathsOf(studio: Studio, parts: readonly Part[]): Promise<string[]> {
  const paths: string[] = [];
  for (const { recipe, seconds, count } of parts) {
    const video = await footageOf(studio, recipe, seconds);
    paths.push(count ? await distinctCopies(video, count) : video);
  }
  return paths;
}

/** The files at `path` are all alike, so the first stands for them. */
async function measurePart(
  { studio, onEveryCore }: Rig,
  path: string,
  { times }: Indexed,
  parts: number,
): Promise<PartFigures> {
  const files = [...times].filter(([file]) => isAtOrUnder(file, path));
  const [file, all] = files[0]!;
  const video = await probe(studio.ffmpeg, file);
  const chosen = all.slice(0, SAMPLED.frames / Math.sqrt(parts));
  const isMeasurable = LIBAV_CONTAINERS.includes(video.container) && video.seekable;
  const decoding = isMeasurable ? await onEveryCore('neededDecoding', () => ({ video, times: chosen })) : [0];
  const usualPace = async (wanted: number): Promise<number> => {
    const seconds = Math.min(video.duration, wanted);
    return mean(await onEveryCore('usualWay', () => ({ path: file, start: 0, seconds })))! / seconds;
  };
  const pace = await usualPace(SAMPLED.footageSeconds);
  const affordable = Math.floor(SAMPLED.seconds / Math.sqrt(parts) / pace);
  const usual =
    affordable > SAMPLED.footageSeconds && video.duration > SAMPLED.footageSeconds ? await usualPace(affordable) : pace;
  return {
    footageSeconds: video.duration * files.length,
    bytes: sum(files, ([name]) => statSync(name).size),
    chosen: sum(files, ([, { length }]) => length),
    decodingSeconds: (mean(decoding)! / chosen.length) * sum(files, ([, { length }]) => length),
    usualSeconds: usual * video.duration * files.length,
  };
}

async function compare(rig: Rig, name: string, paths: readonly string[]): Promise<Record<string, number>> {
  const modelSpeed = async (): Promise<number> => sum(await rig.onEveryCore('framesPerSecond', () => undefined));
  const before = await modelSpeed();
  const ours = await index(rig.model, paths);
  // The faster reading is the stricter limit.
  const modelFramesPerSecond = Math.max(before, await modelSpeed());
  const parts: PartFigures[] = [];
  for (const path of paths) parts.push(await measurePart(rig, path, ours, paths.length));
  const total = (figure: keyof PartFigures): number => sum(parts, (part) => part[figure]);
  const footageSeconds = total('footageSeconds');
  const modelSeconds = ours.frames / modelFramesPerSecond;
  const limitSeconds = modelSeconds + total('decodingSeconds') / CORES;
  const usualSeconds = total('usualSeconds') / CORES;
  const bytesRead = Math.max(0, ours.bytesRead - rig.fixedBytes);
  const result = {
    shareOfLimit: limitSeconds / ours.seconds,
    overBaseline: usualSeconds / ours.seconds,
    timesRealTime: footageSeconds / ours.seconds,
    shareOfBytesRead: bytesRead / total('bytes'),
    firstLookShare: ours.firstLookSeconds / ours.seconds,
    shareOfModelLimit: modelSeconds / ours.seconds,
    megabytesPerHour: (ours.libraryBytes / 1e6) * (3600 / footageSeconds),
    baselineTimesRealTime: footageSeconds / usualSeconds,
    modelFramesPerSecond,
    seconds: ours.seconds,
    limitSeconds,
    fixedSeconds: rig.fixedSeconds,
    footageSeconds,
    frames: ours.frames,
    sides: ours.frames - total('chosen'),
    bytesRead,
    peakMegabytes: ours.peakMegabytes,
  };
  log(name, result);
  return result;
}

async function compareRows(rig: Rig, names: readonly string[]): Promise<Record<string, object>> {
  const results: Record<string, object> = {};
  for (const name of names) {
    const parts = ({ ...ROWS, ...OTHER_ROWS } as Record<string, Part[]>)[name];
    if (!parts) throw new Error(`There is no row "${name}". The rows are ${Object.keys(ROWS).join(', ')}.`);
    const figures = await compare(rig, name, await pathsOf(rig.studio, parts));
    results[name] = { ...figures, realStream: parts.every(({ recipe }) => isReal(rig.studio, recipe)) };
  }
  return results;
}

async function stillnessAndMemory({ studio, model }: Rig): Promise<object> {
  const run = async (parts: Part[]): Promise<Indexed> => index(model, await pathsOf(studio, parts));
  const camera = await run(OTHER_ROWS.stillCamera);
  const during = [...camera.times.values()].flat().filter((time) => time % 60 >= 31.3 && time % 60 <= 33.3);
  const eventsFound = new Set(during.map((time) => Math.floor(time / 60))).size;
  return {
    stillCamera: { timesFewerFrames: 600 / camera.frames, events: 10, eventsFound },
    peakMegabytesAt: {
      twoMinutes: (await run(OTHER_ROWS.twoMinutes)).peakMegabytes,
      twentyMinutes: (await run(OTHER_ROWS.twentyMinutes)).peakMegabytes,
      hundredClips: (await run(OTHER_ROWS.hundredClips)).peakMegabytes,
    },
  };
}

export async function measureIngest(options: IngestOptions): Promise<object> {
  const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
  const studio = { ffmpeg, real: options.streams ?? join(packageRoot, '..', 'shared', 'data', 'footage') };
  const model = options.model ?? (await vitModel());
  const start = await index(model, await pathsOf(studio, OTHER_ROWS.nothing));
  return withYardsticks([model, ffmpeg.path], async (onEveryCore) => {
    const rig = { studio, model, onEveryCore, fixedBytes: start.bytesRead, fixedSeconds: start.seconds };
    if (options.rows) return compareRows(rig, options.rows === 'table' ? Object.keys(ROWS) : options.rows.split(','));
    const [first, ...others] = Object.keys(ROWS);
    const paths = options.video ? [options.video] : await pathsOf(studio, ROWS.familyDrive);
    const headline = await compare(rig, options.video ?? first!, paths);
    if (!options.all) return headline;
    return {
      ...headline,
      ...(await compareRows(rig, [...others, 'heavyKeyframes'])),
      ...(await stillnessAndMemory(rig)),
    };
  });
}
