// Kills an indexing run, or one of its workers, at random moments until it finishes. Linux only, as it reads /proc.
import { type ChildProcess, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomLcg } from 'd3-random';
import { builtPath } from '../../core/base/package-paths.ts';
import { Library } from '../../core/library/library.ts';
import { spansOf } from '../../core/library/spans.ts';
import { trackFailures } from '../../core/library/tracks.ts';
import { findVideoIds, videosByIds } from '../../core/library/videos.ts';
import { childrenOf, commandOf, isRunning } from '../processes.ts';

export interface KillReport {
  mainKills: number;
  workerKills: number;
  /** Processes that were still running ten seconds after their engine was killed. */
  survivors: number;
  /** Times that the library held less than at an earlier kill. */
  setbacks: number;
}

/** What each of the other tracks holds, without the ids, which depend on the order of work. */
const FOUND_BY_TRACKS = [
  `select 'said', path, start_time, end_time, text from speech_lines join videos on videos.id = video_id`,
  `select 'written', path, start_time, end_time, text from text_lines join videos on videos.id = video_id`,
  `select 'face', path, start_time, end_time, hex(vector) from faces join face_looks on face_id = faces.id
    join videos on videos.id = video_id`,
].join(' union all ');

/** One line for each stored frame: its file, its time and a hash of its vector. Then one for each line of words and each face. */
export async function framesIn(folder: string): Promise<string[]> {
  const library = new Library(folder, 'read', '');
  const store = library.active;
  const frames = videosByIds(library.database, findVideoIds(library.database, {}).ids).flatMap(({ id, path }) =>
    spansOf(library.database, store!, id).flatMap(({ firstRow, times }) =>
      Array.from(times, (time, at) => {
        const { halves } = library.logOf(store!).readHalves(firstRow + at, 1);
        return `${path} ${time} ${createHash('sha1').update(halves).digest('hex')}`;
      }),
    ),
  );
  const found = library.database.all<object>(FOUND_BY_TRACKS).map((row) => Object.values(row).join(' '));
  await library.close();
  return [...frames, ...found.toSorted()];
}

/** A track that was set aside after several kills in a row is only a note, and is tried again by the next run. */
async function hasFailedTrack(folder: string): Promise<boolean> {
  const library = new Library(folder, 'read', '');
  const failures = trackFailures(library.database);
  await library.close();
  return failures.length > 0;
}

function start(args: string[]): { child: ChildProcess; status: Promise<number | null> } {
  const child = spawn(process.execPath, [builtPath('cli', 'main.js'), ...args], { stdio: 'ignore' });
  return { child, status: new Promise((resolve) => child.on('exit', resolve)) };
}

/** Runs `reelseek index ARGS` into `library` until a run ends by itself with nothing failed. */
export async function indexUnderFire(
  args: string[],
  library: string,
  seed: number,
  longestWaitMs: number,
): Promise<KillReport> {
  const random = randomLcg(seed);
  const report = { mainKills: 0, workerKills: 0, survivors: 0, setbacks: 0 };
  let most = 0;
  for (let finished = false; !finished;) {
    const { child, status } = start(['index', ...args, '--library', library]);
    while ((await Promise.race([status, sleep(random() * longestWaitMs, 'running', { ref: false })])) === 'running') {
      const workers = childrenOf(child.pid!).filter((pid) => commandOf(pid).includes('reelseek-'));
      const family = [...workers, ...workers.flatMap(childrenOf)];
      const victim = random() < 0.7 ? workers[Math.floor(random() * workers.length)] : undefined;
      if (victim && isRunning(victim)) report.workerKills += Number(process.kill(victim, 'SIGKILL'));
      else if (victim === undefined && child.kill('SIGKILL')) {
        report.mainKills++;
        await status;
        for (let waited = 0; waited < 10_000 && family.some(isRunning); waited += 20) await sleep(20);
        report.survivors += family.filter(isRunning).length;
      }
    }
    finished = (await status) === 0 && !(await hasFailedTrack(library));
    const stored = existsSync(join(library, 'catalogue.sqlite')) ? (await framesIn(library)).length : 0;
    report.setbacks += Number(stored < most);
    most = stored;
  }
  return report;
}
