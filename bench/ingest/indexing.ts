// One run of `reelseek index`, from the command's start to its exit, so loading the model and writing the library count.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sum } from 'd3-array';
import { builtPath } from '../../core/base/package-paths.ts';
import type { IndexReport } from '../../core/engine/contract/videos.ts';
import { Database } from '../../core/library/database.ts';
import { FIRST_SPAN_NUMBER } from '../../core/pictures/plan.ts';
import { inScratchFolder } from '../cache.ts';
import { framesIn } from '../faults/kills.ts';
import { bytesReadByFamily, familyOf, residentBytes } from '../processes.ts';

export interface Indexed {
  seconds: number;
  /** Until the first look was stored. */
  firstLookSeconds: number;
  /** Pictures that went through the model, edges included. */
  frames: number;
  /** By all the processes, of any file. */
  bytesRead: number;
  libraryBytes: number;
  peakMegabytes: number;
  /** The times of each file's embedded frames, in order. */
  times: Map<string, number[]>;
}

export interface IndexSetUp {
  model: string;
  /** Where the model's eight-bit tower is made once, and found by later runs. */
  home: string;
  /** More options for the command. The default leaves out all but the pictures. */
  options?: readonly string[];
  environment?: NodeJS.ProcessEnv;
}

export const PICTURES_ALONE = ['--without', 'speech,text,people'];
const WATCH_MS = 250;

function looksIn(library: string): number {
  const path = join(library, 'catalogue.sqlite');
  let database: Database | undefined;
  try {
    if (existsSync(path)) database = new Database(path, { readOnly: true });
    return database?.column<number>('select count(*) from spans where place < ?', FIRST_SPAN_NUMBER.fill)[0] ?? 0;
  } catch {
    // The catalogue is still being made.
    return 0;
  } finally {
    database?.close();
  }
}

async function timesIn(library: string): Promise<Map<string, number[]>> {
  const times = new Map<string, Set<number>>();
  for (const line of await framesIn(library)) {
    const [, path, time] = /^(.*) (\S+) \S+$/s.exec(line)!;
    times.set(path!, (times.get(path!) ?? new Set<number>()).add(Number(time)));
  }
  return new Map([...times].map(([path, set]) => [path, [...set].sort((a, b) => a - b)]));
}

export function index(
  { model, home, options = PICTURES_ALONE, environment }: IndexSetUp,
  paths: readonly string[],
): Promise<Indexed> {
  return inScratchFolder(async (library) => {
    const command = [
      builtPath('cli', 'main.js'),
      'index',
      ...paths,
      '--model',
      model,
      '--library',
      library,
      '--json',
      ...options,
    ];
    const [readBefore, began] = [bytesReadByFamily(), performance.now()];
    const elapsed = (): number => (performance.now() - began) / 1000;
    const running = promisify(execFile)(process.execPath, command, {
      env: { ...process.env, ...environment, REELSEEK_HOME: home },
    });
    let [peak, looks, firstLookSeconds] = [0, 0, 0];
    const watchLooks = (): void => {
      const now = looksIn(library);
      if (now > looks) [looks, firstLookSeconds] = [now, elapsed()];
    };
    const watch = setInterval(() => {
      peak = Math.max(peak, residentBytes(familyOf(running.child.pid!)));
      watchLooks();
    }, WATCH_MS);
    const { stdout } = await running.finally(() => clearInterval(watch));
    const [seconds, bytesRead] = [elapsed(), bytesReadByFamily() - readBefore];
    watchLooks();
    const names = readdirSync(library, { recursive: true, encoding: 'utf8' });
    return {
      seconds,
      firstLookSeconds: Math.min(seconds, firstLookSeconds),
      frames: (JSON.parse(stdout) as IndexReport).framesEmbedded,
      bytesRead,
      libraryBytes: sum(names, (name) => statSync(join(library, name)).size),
      peakMegabytes: peak / 1e6,
      times: await timesIn(library),
    };
  });
}
