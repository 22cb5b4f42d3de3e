// What `reelseek doctor` prints and "Copy diagnostics" copies. Each line is found by itself, so one fault hides no other.
import { statfs } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism, cpus, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { logFolder, recentFailures } from '../../base/log.ts';
import { packageRoot } from '../../base/package-paths.ts';
import { requireSupportedSystem } from '../../base/system.ts';
import { listBackups } from '../../library/safety/backups.ts';
import { carried, type Ffmpeg } from '../../media/find.ts';
import { run } from '../../media/process.ts';
import type { Api } from '../contract/api.ts';
import type { Diagnostics } from '../contract/diagnostics.ts';
import { counted, formatBytes, formatDuration } from '../contract/format.ts';
import { withoutNames } from './redact.ts';

export interface Subject {
  ffmpeg: () => Promise<Ffmpeg>;
  /** The open library's engine, or why it could not be opened. */
  api: Api | Error;
  fileNames: boolean;
}

/** Each throws to report a problem. */
type Questions = Record<string, () => string | Promise<string>>;
type Section = Diagnostics['sections'][number];

const FAILURES_SHOWN = 20;
/** Checking more frames than this would keep a person waiting. */
const CHECKED_FRAMES = 300_000;
const LOW_BYTES = 200e6;

const require = createRequire(import.meta.url);
const versionOf = (manifest: string): string => (require(manifest) as { version: string }).version;

function aboutSystem(): Questions {
  const { electron, node } = process.versions;
  return {
    Reelseek: () => versionOf(join(packageRoot, 'package.json')),
    Host: () => (electron ? `Electron ${electron}, Node ${node}` : `Node ${node}`),
    'ONNX Runtime': () => versionOf('onnxruntime-node/package.json'),
    System: () => {
      requireSupportedSystem();
      return `${process.platform} ${release()} ${process.arch}`;
    },
    Processor: () => `${cpus()[0]?.model.trim() ?? 'unknown'}, ${counted(availableParallelism(), 'core')}`,
    Memory: () => formatBytes(totalmem()),
  };
}

function originOf(path: string): string {
  if (carried('ffmpeg').includes(path)) return 'carried by Reelseek';
  return path.includes('ffmpeg-static') ? 'from ffmpeg-static' : 'installed separately';
}

function aboutFfmpeg({ ffmpeg: find, fileNames }: Subject): Questions {
  return {
    Program: async () => {
      const ffmpeg = await find();
      const version = /version (\S+)/.exec((await run(ffmpeg.path, ['-version'], ffmpeg)).output.toString())?.[1];
      return `${version}, ${fileNames ? ffmpeg.path : originOf(ffmpeg.path)}`;
    },
  };
}

function aboutLibrary({ api, fileNames }: Subject): Questions {
  if (api instanceof Error) return { Opening: () => Promise.reject(api) };
  return {
    ...(fileNames && { Folder: async () => (await api.status()).library.path }),
    Videos: async () => {
      const { states, seconds, frames } = (await api.status()).library;
      const counts = Object.entries(states).map(([state, count]) => `${count} ${state}`);
      return `${counts.join(', ')}; ${formatDuration(seconds)} in ${counted(frames, 'frame')}`;
    },
    Model: async () => {
      const { id, name } = (await api.status()).model;
      return /[\\/]/.test(id) && !fileNames ? 'the user’s own' : name;
    },
    Device: async () => {
      const { name, reason } = await api.device();
      return `${name}. ${reason}`;
    },
    Precision: async () => {
      const { precision } = await api.device();
      return precision ? `${precision.name}. ${precision.reason}` : 'unknown, as the model was not found';
    },
    Tracks: async () =>
      (await api.status()).tracks
        .map(({ name, on, done, failed }) => `${name} ${on ? 'on' : 'off'} (${done} read, ${failed} failed)`)
        .join(', '),
    Indexing: async () => {
      const [{ indexing }, { sampling, cpuShare }] = await Promise.all([api.status(), api.settings()]);
      if (indexing.pausedBecause) throw new Error(indexing.pausedBecause);
      return `${indexing.state}; ${sampling} sampling on ${Math.round(100 * cpuShare)}% of the cores`;
    },
    Health: async () => {
      if ((await api.status()).library.frames > CHECKED_FRAMES) return 'it opens; run "reelseek check" to read it all';
      const { ok, problems } = await api.check();
      if (!ok) throw new Error(problems.map(({ description }) => description).join(' '));
      return 'sound';
    },
    Backups: async () => {
      const backups = listBackups((await api.status()).library.path);
      return backups[0] ? `${backups.length}, the newest of ${new Date(backups[0].time).toISOString()}` : 'none yet';
    },
    'Free space': async () => {
      const disk = await statfs((await api.status()).library.path).catch(() => null);
      const free = disk && disk.bavail * disk.bsize;
      if (free !== null && free < LOW_BYTES)
        throw new Error(`Only ${formatBytes(free)} is free on the library’s disk.`);
      return free === null ? 'the library has not been started' : formatBytes(free);
    },
  };
}

export async function diagnose(subject: Subject): Promise<Diagnostics> {
  const shown = (message: string): string => (subject.fileNames ? message : withoutNames(message));
  const ask = async (title: string, questions: Questions): Promise<Section> => {
    const answers = Object.entries(questions).map(async ([label, question]) => {
      try {
        return { label, value: await question(), problem: false };
      } catch (error) {
        return { label, value: shown(messageOf(error)), problem: true };
      }
    });
    return { title, lines: await Promise.all(answers) };
  };
  const failures = recentFailures(FAILURES_SHOWN).map(({ time, source, code, message, at }) => ({
    label: `${time} ${source}`,
    value: [code && `[${code}]`, shown(message), ...at.map((call) => `< ${call}`)].filter(Boolean).join(' '),
    problem: false,
  }));
  const log = { label: 'Log', value: subject.fileNames ? logFolder() : counted(failures.length, 'entry', 'entries') };
  const sections = [
    await ask('Computer', aboutSystem()),
    await ask('FFmpeg', aboutFfmpeg(subject)),
    await ask('Library', aboutLibrary(subject)),
    { title: 'Recent failures', lines: [{ ...log, problem: false }, ...failures] },
  ];
  return { ok: !sections.some(({ lines }) => lines.some(({ problem }) => problem)), sections };
}
