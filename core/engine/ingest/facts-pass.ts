// Keeps every video's facts up to date, in the background. It embeds nothing, and where nothing is new it starts no process.
import { basename } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import type { Database } from '../../library/database.ts';
import { dropUnusedPlaces, type FactsJob, jobFor } from '../../library/metadata/facts.ts';
import { markStale, storeFacts } from '../../library/metadata/facts.ts';
import type { Library } from '../../library/library.ts';
import { failureToLog, isFaultOfFile } from '../processes/faults.ts';
import type { Lookups } from '../lookups/lookups.ts';
import { Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { FactsWorker, ReadFacts } from '../workers/facts.ts';

export interface FactsOptions {
  library: Library;
  lookups: Lookups;
  spawn: Spawn;
  onChange: (videoIds: number[]) => void;
  /** For a failure that is not one video's, such as a full disk. */
  onError: (error: unknown) => void;
}

/** As many as can be stored without holding up the window. */
const BATCH = 64;
/** A video that takes longer has hung its reader, or lies on a share that has dropped. */
const PATIENCE_MS = 60_000;
const IDLE_MS = 5000;

/** The same job with no file to be opened, which leaves the names and what is already known. */
const unopened = (job: FactsJob): FactsJob => ({ ...job, files: job.files.map((file) => ({ ...file, online: 0 })) });

/** The same job with nothing to be parsed, which leaves the files' times. */
const bare = ({ videoId, files }: FactsJob): FactsJob => ({
  videoId,
  clues: null,
  probe: null,
  files: files.map((file) => ({ ...file, path: '', online: 0, clues: null })),
});

export class FactsPass {
  readonly #options: FactsOptions;
  readonly #database: Database;
  readonly #worker: Remote<FactsWorker>;
  /** Videos that could not be reached, which get one try each time that the library is opened. */
  readonly #tried = new Set<number>();
  /** Videos whose sidecars have changed since the batch under way was sent. */
  readonly #overtaken = new Set<number>();
  /** By video, the files that have failed since the library was opened. */
  readonly #failed = new Map<number, string[]>();
  #running: Promise<void> | null = null;
  #wanted = false;
  #closed = false;

  constructor(options: FactsOptions) {
    this.#options = options;
    this.#database = options.library.database;
    this.#worker = new Remote(options.spawn, 'facts', { idleMs: IDLE_MS });
  }

  /** Starts on whatever is unread. */
  wake(): void {
    if (this.#running) this.#wanted = true;
    else this.catchUp().catch(this.#options.onError);
  }

  /** Settles when nothing is unread, or the pass is closed. */
  catchUp(): Promise<void> {
    if (this.#closed || this.#options.library.access === 'read') return Promise.resolve();
    this.#wanted = true;
    return (this.#running ??= this.#run());
  }

  /** Call when a sidecar of this video has come, gone or changed. */
  invalidate(videoId: number): void {
    markStale(this.#database, videoId);
    this.#overtaken.add(videoId);
    this.wake();
  }

  /** What to tell the person of each video whose facts are incomplete. */
  notes(): { videoId: number; note: string }[] {
    return Array.from(this.#failed, ([videoId, paths]) => {
      const names = paths.map((path) => `"${basename(path)}"`).join(', ');
      return { videoId, note: `Its date, place or camera may be wrong or missing: Reelseek failed on ${names}.` };
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#worker.close();
    await this.#running?.catch(() => {});
  }

  async #run(): Promise<void> {
    try {
      // The caller may be inside a transaction.
      await Promise.resolve();
      while (this.#wanted && !this.#closed) {
        this.#wanted = false;
        const unread = await this.#options.lookups.run('videosToRead');
        const due = unread.filter(({ videoId, isRetry }) => !isRetry || !this.#tried.has(videoId));
        if (due.length > 0) this.#wanted = true;
        for (let start = 0; start < due.length && !this.#closed; start += BATCH)
          await this.#readBatch(due.slice(start, start + BATCH).map(({ videoId }) => videoId));
      }
      if (!this.#closed) dropUnusedPlaces(this.#database);
    } catch (error) {
      if (!this.#closed) throw error;
    } finally {
      this.#running = null;
    }
  }

  async #readBatch(videoIds: number[]): Promise<void> {
    this.#overtaken.clear();
    const jobs = videoIds.map((videoId) => jobFor(this.#database, videoId)).filter(({ files }) => files.length > 0);
    const refused = this.#store(jobs, await this.#factsOf(jobs));
    const lesser: ReadFacts[] = [];
    for (const job of refused) lesser.push(await this.#bareFactsOf(job));
    if (refused.length > 0 && this.#store(refused, lesser).length > 0)
      throw new Error('it takes no dates, places or cameras');
    if (!this.#closed) this.#options.onChange(videoIds);
  }

  /** Returns the jobs whose facts the catalogue has refused. */
  #store(jobs: FactsJob[], found: ReadFacts[]): FactsJob[] {
    const refused: FactsJob[] = [];
    if (this.#closed) return refused;
    this.#database.transaction(() => {
      for (const [at, job] of jobs.entries()) {
        try {
          this.#storeOne(job, found[at]!);
        } catch (error) {
          this.#blame(job, error);
          refused.push(job);
        }
      }
      for (const videoId of this.#overtaken) markStale(this.#database, videoId);
    });
    return refused;
  }

  #storeOne(job: FactsJob, facts: ReadFacts): void {
    const { videoId, files } = job;
    storeFacts(this.#database, job, facts);
    if (files.some(({ online }, at) => online && !facts.files[at]!.reached)) this.#tried.add(videoId);
    if (facts.failed.length > 0) this.#failed.set(videoId, facts.failed);
    else this.#failed.delete(videoId);
  }

  /** A video that fails, hangs or takes the worker down is settled from less, and the rest go on. */
  async #factsOf(jobs: FactsJob[]): Promise<ReadFacts[]> {
    const found: ReadFacts[] = [];
    while (found.length < jobs.length) {
      try {
        await this.#read(jobs.slice(found.length), found);
      } catch (error) {
        const job = jobs[found.length];
        if (!job) break;
        this.#blame(job, error);
        found.push(await this.#lesserFactsOf(job));
      }
    }
    return found;
  }

  async #lesserFactsOf(job: FactsJob): Promise<ReadFacts> {
    try {
      const [facts] = await this.#read([unopened(job)]);
      return { ...facts!, failed: [job.files[0]!.path] };
    } catch (error) {
      this.#blame(job, error);
      return this.#bareFactsOf(job);
    }
  }

  /** If even this fails, the worker is at fault, and no file. */
  async #bareFactsOf(job: FactsJob): Promise<ReadFacts> {
    const [facts] = await this.#read([bare(job)]);
    const files = job.files.map(({ path }) => ({ path, reached: false, clues: null }));
    return { ...facts!, files, failed: [job.files[0]!.path] };
  }

  /** Adds to `found` as it goes, so that after a failure its length tells whose that was. */
  async #read(jobs: FactsJob[], found: ReadFacts[] = []): Promise<ReadFacts[]> {
    const watchdog = setTimeout(() => void this.#worker.stop(), PATIENCE_MS);
    try {
      await this.#worker.call('read', jobs, (facts) => {
        found.push(facts);
        watchdog.refresh();
      });
      return found;
    } finally {
      clearTimeout(watchdog);
    }
  }

  /** Logs a failure against the video, or throws it again if it is the computer's. */
  #blame({ files }: FactsJob, error: unknown): void {
    const { path } = files[0]!;
    const hasHung = codeOf(error) === 'cancelled' && !this.#closed;
    if (!hasHung && !isFaultOfFile(error, path)) throw error;
    logFailure('facts', failureToLog(path, error));
  }
}
