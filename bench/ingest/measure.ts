// Times `reelseek index` against its limit and against the usual way, on the same cores. The limit is the model's time
// for the embedded frames, plus the decoding of what those frames depend on, shared among the cores.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mean, sum } from 'd3-array';
import { packageRoot } from '../../core/base/package-paths.ts';
import { isAtOrUnder } from '../../core/base/paths.ts';
import { withTunedMalloc } from '../../core/engine/processes/tuned-malloc.ts';
import type { FromWorker } from '../../core/engine/processes/messages.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { LIBAV_CONTAINERS } from '../../core/media/libav/input.ts';
import { probe } from '../../core/media/probe.ts';
import { cachePath, inScratchFolder } from '../cache.ts';
import { log } from '../log.ts';
import { distinctCopies, footageOf, isReal, type Studio, withSpeech } from './footage.ts';
import { index, type Indexed, type IndexSetUp, PICTURES_ALONE } from './indexing.ts';
import { OTHER_ROWS, type Part, ROWS } from './rows.ts';
import { measureTower } from './towers.ts';
import { SHAPES, vitModel } from './vit.ts';
import type { Yardstick } from './yardstick.ts';

export interface IngestOptions {
  video?: string;
  model?: string;
  all?: boolean;
  /** Names of rows, with commas between, in place of the headline. */
  rows?: string;
  /** Compare every row with full precision, and not only the first. */
  full?: boolean;
  /** Time the towers of the catalogue's shapes, and nothing else. */
  towers?: boolean;
  /** Make the footage, and time nothing. */
  prepare?: boolean;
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
  setUp: IndexSetUp;
  alwaysInFull: boolean;
  onEveryCore: OnEveryCore;
  /** What the command reads whatever the footage: its code and the model. */
  fixedBytes: number;
  /** How long it takes with next to no footage. */
  fixedSeconds: number;
}

/** Of the videos of one kind in a row. Work is in seconds on one core. */
type PartFigures = Record<'footageSeconds' | 'bytes' | 'chosen' | 'decodingSeconds' | 'usualSeconds', number>;

const HEADLINE = 'familyDrive';
const CORES = availableParallelism();
/**
 * The limit's decoding is timed on this many frames of a row. The usual way is timed on a little footage, and where that
 * is so quick that starting FFmpeg would count, on as much as takes these seconds.
 */
const SAMPLED = { frames: 18, footageSeconds: 2, seconds: 3 };

async function withYardsticks<Result>(
  args: string[],
  home: string,
  work: (call: OnEveryCore) => Promise<Result>,
): Promise<Result> {
  const entry = fileURLToPath(new URL('yardstick.ts', import.meta.url));
  const children = Array.from({ length: CORES }, () =>
    fork(entry, args, { execArgv: ['--import', 'tsx'], env: { ...withTunedMalloc(), REELSEEK_HOME: home } }),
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

async function pathsOf(studio: Studio, parts: readonly Part[], recordings?: string): Promise<string[]> {
  const paths: string[] = [];
  for (const { recipe, seconds, count } of parts) {
    const silent = await footageOf(studio, recipe, seconds);
    const video = recordings ? await withSpeech(studio, silent, recordings) : silent;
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

async function compare(
  rig: Rig,
  name: string,
  paths: readonly string[],
  inFull: boolean,
): Promise<Record<string, number>> {
  const modelSpeed = async (): Promise<number> => sum(await rig.onEveryCore('framesPerSecond', () => undefined));
  const before = await modelSpeed();
  const ours = await index(rig.setUp, paths);
  // The faster reading is the stricter limit.
  const modelFramesPerSecond = Math.max(before, await modelSpeed());
  const full = inFull && (await index({ ...rig.setUp, options: [...PICTURES_ALONE, '--precision', 'full'] }, paths));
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
    ...(full && {
      overFullPrecision: full.seconds / ours.seconds,
      fullSeconds: full.seconds,
      fullPeakMegabytes: full.peakMegabytes,
    }),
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

function partsOf(name: string): Part[] {
  const parts = ({ ...ROWS, ...OTHER_ROWS } as Record<string, Part[]>)[name];
  if (!parts) throw new Error(`There is no row "${name}". The rows are ${Object.keys(ROWS).join(', ')}.`);
  return parts;
}

/** Null where the real recordings are missing. */
async function talkingDrive(studio: Studio): Promise<string[] | null> {
  const recordings = join(studio.real, '..', 'speech', 'librispeech');
  return existsSync(recordings) ? pathsOf(studio, ROWS.familyDrive, recordings) : null;
}

/** `index` with no options, on the family's drive with someone speaking throughout. */
async function everythingByDefault({ studio, setUp }: Rig, footageSeconds: number): Promise<object> {
  const paths = await talkingDrive(studio);
  if (!paths) return { skipped: 'it needs the recordings in ../shared/data/speech' };
  const { seconds, peakMegabytes } = await index({ ...setUp, options: [] }, paths);
  return { timesRealTime: footageSeconds / seconds, seconds, peakMegabytes };
}

/** Real clips where there are any. */
async function videosToJudgeOn(studio: Studio): Promise<string[]> {
  const folder = join(studio.real, 'content');
  if (existsSync(folder))
    return readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  return pathsOf(studio, OTHER_ROWS.twoMinutes);
}

/** Shows figures as soon as they are known, as a whole run is long. */
async function logged(name: string, measuring: Promise<object>): Promise<object> {
  const figures = await measuring;
  log(name, figures);
  return figures;
}

/** The same footage without FFmpeg's libraries, against the seconds that it took with them. */
async function withTheProgram(
  { setUp }: Rig,
  name: string,
  paths: readonly string[],
  oursSeconds: number,
): Promise<object> {
  const { seconds, peakMegabytes } = await index({ ...setUp, environment: { REELSEEK_LIBAV: '0' } }, paths);
  const figures = { programTimesAsLong: seconds / oursSeconds, programPeakMegabytes: peakMegabytes };
  log(name, figures);
  return figures;
}

const isAllReal = (studio: Studio, name: string): boolean =>
  partsOf(name).every(({ recipe }) => isReal(studio, recipe));

async function compareHeadline(rig: Rig): Promise<object> {
  const { studio, setUp } = rig;
  const paths = await pathsOf(studio, ROWS[HEADLINE]);
  const figures = await compare(rig, HEADLINE, paths, true);
  return {
    ...figures,
    ...(await withTheProgram(rig, HEADLINE, paths, figures.seconds!)),
    realStream: isAllReal(studio, HEADLINE),
    tower: await logged('tower', measureTower(studio.ffmpeg, setUp.model, await videosToJudgeOn(studio))),
    withSpeech: await logged('withSpeech', everythingByDefault(rig, figures.footageSeconds!)),
  };
}

async function compareRows(rig: Rig, names: readonly string[]): Promise<Record<string, object>> {
  const results: Record<string, object> = names.includes(HEADLINE) ? { [HEADLINE]: await compareHeadline(rig) } : {};
  for (const name of names.filter((other) => other !== HEADLINE)) {
    const paths = await pathsOf(rig.studio, partsOf(name));
    const figures = await compare(rig, name, paths, rig.alwaysInFull);
    const program = await withTheProgram(rig, name, paths, figures.seconds!);
    results[name] = { ...figures, ...program, realStream: isAllReal(rig.studio, name) };
  }
  return results;
}

async function compareVideo(rig: Rig, video: string): Promise<object> {
  const figures = await compare(rig, video, [video], true);
  return { ...figures, ...(await withTheProgram(rig, video, [video], figures.seconds!)) };
}

async function stillnessAndMemory({ studio, setUp }: Rig): Promise<object> {
  const run = async (parts: Part[]): Promise<Indexed> => index(setUp, await pathsOf(studio, parts));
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

async function compareShapes(studio: Studio): Promise<object> {
  const videos = await videosToJudgeOn(studio);
  const results: Record<string, object> = {};
  for (const [id, shape] of Object.entries(SHAPES))
    results[id] = await logged(id, measureTower(studio.ffmpeg, await vitModel(shape), videos));
  return results;
}

async function measureChosen(rig: Rig, { video, all }: IngestOptions, rows: string[] | undefined): Promise<object> {
  if (rows) return compareRows(rig, rows);
  const headline = await (video ? compareVideo(rig, video) : compareHeadline(rig));
  if (!all) return headline;
  const others = Object.keys(ROWS).filter((name) => name !== HEADLINE);
  return {
    ...headline,
    ...(await compareRows(rig, [...others, 'heavyKeyframes'])),
    ...(await stillnessAndMemory(rig)),
  };
}

export async function measureIngest(options: IngestOptions): Promise<object> {
  const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
  const real = options.streams ?? join(packageRoot, '..', 'shared', 'data', 'footage');
  // Kept footage is named after its sources' paths, so a link to them must not have it all made again.
  const studio = { ffmpeg, real: existsSync(real) ? realpathSync(real) : real };
  if (options.towers) return compareShapes(studio);
  const rows = options.rows === 'table' ? Object.keys(ROWS) : options.rows?.split(',');
  const model = options.model ?? (await vitModel());
  const nothing = await pathsOf(studio, OTHER_ROWS.nothing);
  if (options.prepare) {
    for (const name of rows ?? [HEADLINE]) await pathsOf(studio, partsOf(name));
    await talkingDrive(studio);
    return { footageIn: cachePath('') };
  }
  return inScratchFolder(async (home) => {
    const setUp = { model, home };
    // The first run makes the eight-bit tower, as a user's does.
    const first = await index(setUp, nothing);
    const start = await index(setUp, nothing);
    log('start', { firstSeconds: first.seconds, firstPeakMegabytes: first.peakMegabytes, laterSeconds: start.seconds });
    return withYardsticks([model, ffmpeg.path], home, (onEveryCore) => {
      const fixed = { fixedBytes: start.bytesRead, fixedSeconds: start.seconds };
      return measureChosen(
        { studio, setUp, onEveryCore, alwaysInFull: options.full ?? false, ...fixed },
        options,
        rows,
      );
    });
  });
}
