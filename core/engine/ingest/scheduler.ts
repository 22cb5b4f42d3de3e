// Hands the videos that need indexing to the ingest workers, a span at a time, so one long video keeps them all busy.
import { codeOf, messageOf, ReelseekError } from '../../base/errors.ts';
import type { Model } from '../../embedding/model-folder.ts';
import { isFull } from '../../library/database.ts';
import type { Library } from '../../library/library.ts';
import type { Store } from '../../library/stores.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { SAMPLING_RATES, type Settings } from '../contract/settings.ts';
import type { IndexingStatus } from '../contract/status.ts';
import { despiteDeaths, Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { IngestWorker } from '../workers/ingest.ts';
import { Meter } from './meter.ts';
import { mayHaveGpu, workersFor } from './resources.ts';
import { type Step, VideoJob } from './video-job.ts';

export interface SchedulerOptions {
  library: Library;
  spawn: Spawn;
  settings: () => Settings;
  ffmpeg: () => Promise<Ffmpeg>;
  modelOf: (store: Store) => Promise<Model>;
  /** `stored` is true when the library has changed, and false for progress alone. */
  onChange: (stored: boolean) => void;
  /** A file changed or went while it was being read. Work counts as unfinished until this settles. */
  onStale: (path: string) => Promise<void>;
  onIdle: () => Promise<void>;
}

interface Lane {
  worker: Remote<IngestWorker>;
  running: Promise<void> | null;
}

/** Workers keep their model loaded this long after their last work. */
const LINGER_MS = 60_000;
const LARGE_BYTES = 100e6;

function reasonToPause(error: unknown, folder: string): string {
  const full = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error) ?? '') || isFull(error);
  if (full) return `The disk that holds "${folder}" is full. Free some space and resume: nothing has been lost.`;
  return error instanceof ReelseekError
    ? error.message
    : `Could not write to the library "${folder}": ${messageOf(error)}. Check its disk for space and faults, and resume.`;
}

export class Scheduler {
  /** Frames stored since the library was opened. */
  framesEmbedded = 0;
  readonly #options: SchedulerOptions;
  readonly #queue = new Map<number, { size: number; rate?: number }>();
  readonly #lanes: Lane[] = [];
  #jobs: VideoJob[] = [];
  #queuedBytes = 0;
  #meter = new Meter();
  #paused: { because: string | null } | null = null;
  #gpuFailed = false;
  #waiters: (() => void)[] = [];
  #linger: NodeJS.Timeout | undefined;

  constructor(options: SchedulerOptions) {
    this.#options = options;
  }

  get hasWork(): boolean {
    return this.#queue.size > 0 || this.#jobs.length > 0;
  }

  /** A `rate` counts for the videos that have not been started. */
  enqueue(videos: readonly { id: number; size: number }[], rate?: number): void {
    for (const { id, size } of videos) {
      if (this.#queue.has(id) || this.#jobs.some((job) => job.id === id)) continue;
      this.#queue.set(id, { size, rate });
      this.#queuedBytes += size;
    }
    this.#pump();
  }

  /** Spans that are under way are finished first. */
  pause(): void {
    this.#paused = { because: null };
    this.#pump();
  }

  /** For a fault that no file is to blame for. */
  pauseFor(error: unknown): void {
    this.#paused = { because: reasonToPause(error, this.#options.library.folder) };
    this.#options.onChange(false);
  }

  resume(): void {
    this.#paused = null;
    this.#pump();
  }

  /** Settles when no work is left. Fails if Reelseek has had to pause. */
  async drained(): Promise<void> {
    while (this.#lanes.some(({ running }) => running !== null) || (this.hasWork && !this.#paused?.because)) {
      await new Promise<void>((wake) => this.#waiters.push(wake));
    }
    if (this.hasWork && this.#paused?.because) throw new ReelseekError('paused', this.#paused.because);
  }

  status(): Omit<IndexingStatus, 'filesSeen'> {
    const jobs = this.#jobs.map((job) => ({ job, ...job.shares }));
    const sum = (of: (entry: (typeof jobs)[number]) => number): number =>
      jobs.reduce((total, entry) => total + of(entry), 0);
    const underWay = {
      bytes: sum(({ job, underWay: share }) => job.size * share),
      seconds: sum(({ secondsUnderWay }) => secondsUnderWay),
    };
    return {
      state: this.#paused ? 'paused' : this.hasWork ? 'indexing' : 'idle',
      pausedBecause: this.#paused?.because ?? null,
      ...this.#meter.read(this.#queuedBytes + sum(({ job, stored }) => job.size * (1 - stored)), underWay),
      active: jobs.map(({ job, stored, underWay: share }) => ({
        videoId: job.id,
        path: job.path,
        progress: stored + share,
      })),
    };
  }

  /** Drops all work, for when the store that it was for is no longer the one to fill. */
  async clear(): Promise<void> {
    this.#queue.clear();
    this.#queuedBytes = 0;
    this.#jobs = [];
    const lanes = this.#lanes.splice(0);
    clearTimeout(this.#linger);
    await Promise.all(lanes.flatMap(({ worker, running }) => [worker.close(), running ?? Promise.resolve()]));
    this.#pump();
  }

  #next(): { job: VideoJob; step: Step; store: Store } | undefined {
    const { library, settings } = this.#options;
    if (this.#paused || !this.hasWork) return undefined;
    const store = library.working;
    for (const job of this.#jobs) {
      const step = job.take();
      if (step !== undefined) return { job, step, store };
    }
    for (const [id, { size, rate = SAMPLING_RATES[settings().sampling] }] of this.#queue) {
      this.#queue.delete(id);
      this.#queuedBytes -= size;
      this.#jobs.push(new VideoJob(library, store, { id, size, rate }));
      return this.#next();
    }
    return undefined;
  }

  #pump(): void {
    const { workers, threads } = workersFor(this.#options.settings().cpuShare);
    for (let index = 0; index < workers && this.hasWork; index++) {
      const isNew = !this.#lanes[index];
      const lane = (this.#lanes[index] ??= { worker: new Remote(this.#options.spawn, 'ingest'), running: null });
      const next = lane.running ? undefined : this.#next();
      if (!next && isNew) this.#warmUp(lane, threads);
      if (!next) continue;
      clearTimeout(this.#linger);
      lane.running = this.#run(lane, next, threads).finally(() => {
        lane.running = null;
        if (this.#lanes.includes(lane)) this.#pump();
      });
    }
    const busy = this.#lanes.some(({ running }) => running !== null);
    this.#meter.setRunning(busy);
    if (!busy && !this.hasWork) this.#meter = new Meter();
    if (!busy) {
      clearTimeout(this.#linger);
      this.#linger = setTimeout(() => this.#lanes.forEach(({ worker }) => void worker.stop()), LINGER_MS).unref();
    }
    for (const wake of this.#waiters.splice(0)) wake();
    this.#options.onChange(false);
  }

  /** Loads the model while a large video is still being opened. A failure is met again by the first span. */
  #warmUp({ worker }: Lane, threads: number): void {
    if (this.#jobs.some(({ size }) => size > LARGE_BYTES))
      this.#toolsFor(worker, this.#options.library.working, threads, 0).catch(() => {});
  }

  async #run(
    { worker }: Lane,
    { job, step, store }: { job: VideoJob; step: Step; store: Store },
    threads: number,
  ): Promise<void> {
    const { onChange, onStale, onIdle } = this.#options;
    try {
      const tools = await this.#toolsFor(worker, store, threads, step).catch((error: unknown) => {
        job.release(step);
        throw error;
      });
      const { frames, seconds, share } = await job.run(step, { ...tools, worker }, () => onChange(false));
      this.framesEmbedded += frames;
      this.#meter.frames += frames;
      this.#meter.footageSeconds += seconds;
      this.#meter.doneBytes += job.size * share;
      onChange(true);
      if (!job.finished || !this.#jobs.includes(job)) return;
      this.#jobs = this.#jobs.filter((other) => other !== job);
      if (job.stalePath) await onStale(job.stalePath);
      if (!this.hasWork) await onIdle();
    } catch (error) {
      if (codeOf(error) !== 'cancelled') this.pauseFor(error);
    }
  }

  async #toolsFor(
    worker: Lane['worker'],
    store: Store,
    threads: number,
    step: Step,
  ): Promise<{ ffmpeg: Ffmpeg; model: Model; threads: number; gpu: boolean }> {
    const [ffmpeg, model] = await Promise.all([this.#options.ffmpeg(), this.#options.modelOf(store)]);
    const gpu = (): boolean => this.#options.settings().useGpu && !this.#gpuFailed && mayHaveGpu();
    const load = (): Promise<void> =>
      worker.call('load', { model, threads, gpu: gpu() }).catch((error: unknown) => {
        // A bad graphics driver does not throw: it ends the process.
        this.#gpuFailed ||= codeOf(error) === 'worker-died';
        throw error;
      });
    if (step !== 'plan') await despiteDeaths(load);
    return { ffmpeg, model, threads, gpu: gpu() };
  }
}
