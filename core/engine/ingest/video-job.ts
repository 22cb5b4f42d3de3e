// The indexing of one video in one store: what is left to do, and what each outcome means for the library.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeOf, messageOf } from '../../base/errors.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { type FileRecord, filesOf } from '../../library/files.ts';
import type { Library } from '../../library/library.ts';
import { isComplete, type Progress, progressOf, updateProgress } from '../../library/progress.ts';
import { spansOf } from '../../library/spans.ts';
import type { Store } from '../../library/stores.ts';
import { infoOf, recordInfo } from '../../library/videos.ts';
import { planSpans, type Span } from '../../media/sampling.ts';
import { causeIn, unreadable } from '../../media/unreadable.ts';
import type { Remote } from '../processes/remote.ts';
import type { IngestWorker } from '../workers/ingest.ts';
import type { SpanTask } from './embed-span.ts';

export type Tools = Pick<SpanTask, 'ffmpeg' | 'model' | 'threads' | 'gpu'> & { worker: Remote<IngestWorker> };

/** `plan` opens the video. A number is a span's place. */
export type Step = 'plan' | number;

interface Stored {
  frames: number;
  seconds: number;
  /** Of the whole video. */
  share: number;
}

/** A file that takes down this many workers in a row is set aside. */
const MOST_CRASHES = 4;

export class VideoJob {
  readonly id: number;
  readonly size: number;
  /** Set when the file turned out to have changed or gone, and must be scanned again. */
  stalePath: string | null = null;
  /** Seconds of footage done in each step that is under way. */
  readonly underWay = new Map<Step, number>();
  readonly #library: Library;
  readonly #store: Store;
  readonly #rate: number;
  #todo: Step[] = ['plan'];
  #plan: { video: VideoInfo; spans: Span[]; rate: number } | null = null;
  #doneSpans = 0;
  #abandoned = false;

  constructor(library: Library, store: Store, { id, size, rate }: { id: number; size: number; rate: number }) {
    this.id = id;
    this.size = size;
    this.#library = library;
    this.#store = store;
    this.#rate = rate;
  }

  get finished(): boolean {
    return this.#todo.length === 0 && this.underWay.size === 0;
  }

  get path(): string {
    return this.#file()?.path ?? '';
  }

  /** The shares of the video that are stored, and that are under way. */
  get shares(): { stored: number; underWay: number; secondsUnderWay: number } {
    const secondsUnderWay = [...this.underWay.values()].reduce((sum, seconds) => sum + seconds, 0);
    const stored = this.#plan ? this.#doneSpans / this.#plan.spans.length : 0;
    return {
      stored,
      underWay: Math.min(1 - stored, secondsUnderWay / (this.#plan?.video.duration || 1)),
      secondsUnderWay,
    };
  }

  /** The caller must pass the step to `run` or `release`. */
  take(): Step | undefined {
    const step = this.#todo.shift();
    if (step !== undefined) this.underWay.set(step, 0);
    return step;
  }

  release(step: Step): void {
    this.underWay.delete(step);
    if (!this.#abandoned) this.#todo.unshift(step);
  }

  /**
   * Returns what was stored. A fault of the file is recorded against it. Any other, such as a full disk, is thrown, and
   * the step is put back.
   */
  async run(step: Step, tools: Tools, onProgress: () => void): Promise<Stored> {
    const file = this.#file();
    const nothing = { frames: 0, seconds: 0, share: 0 };
    try {
      if (!file?.online) this.#abandon();
      else if (step === 'plan') await this.#makePlan(file, tools);
      else return (await this.#embed(step, file, tools, onProgress)) ?? nothing;
    } catch (error) {
      const code = codeOf(error);
      if (code !== 'worker-died' && code !== 'unreadable' && code !== 'stalled') {
        this.release(step);
        throw error;
      }
      if (await this.#isUnchanged(file!)) this.#blame(step, file!.path, error);
    } finally {
      this.underWay.delete(step);
    }
    return nothing;
  }

  async #makePlan(file: FileRecord, { worker, ffmpeg }: Tools): Promise<void> {
    const { database } = this.#library;
    const known = infoOf(database, this.id);
    const video = known ?? (await worker.call('probe', { ffmpeg, path: file.path }));
    if (!(await this.#isUnchanged(file))) return;
    const before = this.#progress();
    if (isComplete(before) || before.error) return;
    // A new model looks at the same frames as the old one did.
    const rate = before.rate ?? progressOf(database, this.#library.active!, this.id).rate ?? this.#rate;
    const spans = planSpans(video, rate);
    database.transaction(() => {
      if (!known) recordInfo(database, this.id, video);
      this.#update({ rate, total: spans.length, note: before.note ?? video.note });
    });
    const stored = new Set(spansOf(database, this.#store, this.id).map(({ place }) => place));
    this.#plan = { video, spans, rate };
    this.#doneSpans = stored.size;
    this.#todo = spans.map((_, place) => place).filter((place) => !stored.has(place));
  }

  async #embed(
    place: number,
    file: FileRecord,
    { worker, ...tools }: Tools,
    onProgress: () => void,
  ): Promise<Stored | null> {
    const { video, spans, rate } = this.#plan!;
    const span = spans[place]!;
    // After a crash the GPU is the first suspect.
    const gpu = tools.gpu && this.#progress().crashes === 0;
    const task = { ...tools, gpu, video: { ...video, path: file.path }, span, rate };
    const { note, failure, ...embedded } = await worker.call('embed', task, (time) => {
      this.underWay.set(place, Math.max(0, time - span.start));
      onProgress();
    });
    if (!(await this.#isUnchanged(file))) return null;
    if (note && !this.#progress().note) this.#update({ note });
    if (!(await this.#library.append(this.#store.id, { ...embedded, videoId: this.id, place }))) return null;
    this.#doneSpans++;
    const after = this.#progress();
    if (isComplete(after) && after.frames === 0)
      this.#update({ note: null, error: failure ?? unreadable(file.path, causeIn([])).message });
    return { frames: embedded.times.length, seconds: span.end - span.start, share: 1 / spans.length };
  }

  #blame(step: Step, path: string, error: unknown): void {
    const crashes = this.#progress().crashes + 1;
    if (codeOf(error) === 'worker-died' && crashes < MOST_CRASHES) {
      this.#update({ crashes });
      return this.release(step);
    }
    const causes: Record<string, string> = {
      'worker-died': `Set "${basename(path)}" aside: reading it took down a worker ${crashes} times in a row. ${messageOf(error)} Convert the file, or try again.`,
      stalled: unreadable(path, `${messageOf(error)}. Check the file's drive, and try again`).message,
    };
    this.#update({ error: causes[codeOf(error) ?? ''] ?? messageOf(error) });
    this.#abandon();
  }

  /** What was read from a file that has changed or gone meanwhile says nothing about this video. */
  async #isUnchanged(file: FileRecord): Promise<boolean> {
    const now = await stat(file.path).catch(() => null);
    if (now?.size !== file.size || Math.round(now.mtimeMs) !== file.modifiedAt) this.stalePath = file.path;
    if (this.stalePath || !this.#file()) this.#abandon();
    return !this.#abandoned;
  }

  #abandon(): void {
    this.#abandoned = true;
    this.#todo = [];
  }

  #file(): FileRecord | undefined {
    return filesOf(this.#library.database, this.id)[0];
  }

  #progress(): Progress {
    return progressOf(this.#library.database, this.#store, this.id);
  }

  #update(changes: Partial<Progress>): void {
    updateProgress(this.#library.database, this.#store, this.id, changes);
  }
}
