// One stage's work on one video: what is left to do, and what each outcome means for the library.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeOf, messageOf, originOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import type { Database } from '../../library/database.ts';
import { type FileRecord, filesOf } from '../../library/files.ts';
import { LOOK_SECONDS } from '../../media/sampling.ts';
import { unreadable } from '../../media/unreadable.ts';
import { failureToLog, isFaultOfFile } from '../processes/faults.ts';
import type { Lane } from './lane.ts';
import type { Plan } from './pass.ts';
import type { Waiting } from './work-queue.ts';

/** `plan` opens the video. A number reads that span. */
export type Step = 'plan' | number;

/** A file that takes down this many workers in a row is set aside. */
const MOST_CRASHES = 4;
/** A span of about this many frames or fewer leaves the model's batch part empty. */
const BRIEF_FRAMES = 12;

/** What the person is told of a file that is given up on. */
function explanationOf(path: string, error: unknown): string {
  const message = messageOf(error);
  const code = codeOf(error);
  if (code === 'unreadable') return message;
  if (code === 'worker-died')
    return `Set "${basename(path)}" aside: reading it took down a worker ${MOST_CRASHES} times in a row. ${message} Convert the file, or try again.`;
  if (code === 'stalled' || originOf(error).kind === 'system')
    return unreadable(path, `${message}. Check the file's drive, and try again`).message;
  return unreadable(path, `Reelseek failed on it (${message}). Convert the file, or report the fault`).message;
}

export class VideoJob {
  readonly work: Waiting;
  /** Set when the file turned out to have changed or gone, and must be scanned again. */
  stalePath: string | null = null;
  /** Nothing more of it is read or stored. */
  abandoned = false;
  /** The share of its span that each step under way has done. */
  readonly underWay = new Map<Step, number>();
  readonly #database: Database;
  readonly #rate: number;
  #steps: Step[] = ['plan'];
  #plan: Plan | null = null;
  #spansDone = 0;

  /** `rate` counts if the video has not been started. */
  constructor(database: Database, work: Waiting, rate: number) {
    this.#rate = rate;
    this.#database = database;
    this.work = work;
  }

  get hasStep(): boolean {
    return this.#steps.length > 0;
  }

  get finished(): boolean {
    return !this.hasStep && this.underWay.size === 0;
  }

  get duration(): number | null {
    return this.#plan?.video.duration ?? this.work.video.duration;
  }

  /** How much of this job is done, from 0 to 1. */
  get share(): number {
    const partly = [...this.underWay.values()].reduce((sum, share) => sum + share, 0);
    return this.#plan ? (this.#spansDone + partly) / (this.#plan.todo.size || 1) : 0;
  }

  /** How much of the video is done, earlier stages included. */
  get progress(): number {
    const [before, after] = this.#plan?.shares ?? [0, 1];
    return before + this.share * (after - before);
  }

  /** A video that may have crashed a worker gets one to itself, so that no other is blamed with it. */
  get isSuspect(): boolean {
    return this.work.pass.troubleOf(this.work.video.id).crashes > 0;
  }

  /** Whether its next step is so short that a worker should have others beside it. */
  get isBrief(): boolean {
    const [step] = this.#steps;
    const span = step === 'plan' || step === undefined ? undefined : this.#plan?.todo.get(step);
    const rate = this.work.pass.stage === 'first-look' ? 1 / LOOK_SECONDS : (this.#plan?.rate ?? Infinity);
    return !span || (span.end - span.start) * rate <= BRIEF_FRAMES;
  }

  /** The caller must pass the step to `run`. */
  take(): Step {
    const step = this.#steps.shift()!;
    this.underWay.set(step, 0);
    return step;
  }

  abandon(): void {
    this.abandoned = true;
    this.#steps = [];
  }

  /**
   * Returns the frames that were embedded. A fault of the file is recorded against it. Any other, such as a full disk or
   * a model that cannot load, is thrown, and the step is put back.
   */
  async run(step: Step, lane: Lane, onProgress: () => void): Promise<number> {
    const file = this.#file();
    let reading = false;
    try {
      if (step !== 'plan') await this.work.pass.prepare(lane);
      reading = true;
      if (!file?.online) this.abandon();
      else if (step === 'plan') await this.#makePlan(file, lane);
      else return await this.#read(step, file, lane, onProgress);
    } catch (error) {
      if (!reading || !file || !isFaultOfFile(error, file.path)) {
        this.#putBack(step);
        throw error;
      }
      if (await this.#isUnchanged(file)) this.#blame(step, file.path, error);
    } finally {
      this.underWay.delete(step);
    }
    return 0;
  }

  async #makePlan(file: FileRecord, lane: Lane): Promise<void> {
    const { pass, video } = this.work;
    const info = await pass.open(lane, video.id, file.path);
    if (!info || !(await this.#isUnchanged(file))) return;
    this.#plan = pass.plan(video.id, info, this.#rate);
    this.#steps = [...this.#plan.todo.keys()];
  }

  async #read(spanNumber: number, file: FileRecord, lane: Lane, onProgress: () => void): Promise<number> {
    const plan = { ...this.#plan!, video: { ...this.#plan!.video, path: file.path } };
    const { start, end } = plan.todo.get(spanNumber)!;
    const keep = await this.work.pass.read(lane, this.work.video.id, plan, spanNumber, (time) => {
      this.underWay.set(spanNumber, Math.max(0, Math.min(1, (time - start) / (end - start) || 0)));
      onProgress();
    });
    const frames = (await this.#isUnchanged(file)) ? await keep() : null;
    if (frames !== null) this.#spansDone++;
    return frames ?? 0;
  }

  #putBack(step: Step): void {
    if (!this.abandoned) this.#steps.unshift(step);
  }

  #blame(step: Step, path: string, error: unknown): void {
    const { pass, video } = this.work;
    const crashes = pass.troubleOf(video.id).crashes + 1;
    if (codeOf(error) === 'worker-died' && crashes < MOST_CRASHES) {
      pass.blame(video.id, { crashes });
      return this.#putBack(step);
    }
    // The worker's own entry names a file that is unreadable.
    if (codeOf(error) !== 'unreadable') logFailure(pass.stage, failureToLog(path, error));
    pass.blame(video.id, { error: explanationOf(path, error) });
    this.abandon();
  }

  /** What was read from a file that has changed or gone meanwhile says nothing about this video. */
  async #isUnchanged(file: FileRecord): Promise<boolean> {
    const now = await stat(file.path).catch(() => null);
    if (now?.size !== file.size || Math.round(now.mtimeMs) !== file.modifiedAt) this.stalePath = file.path;
    if (this.stalePath || !this.#file()) this.abandon();
    return !this.abandoned;
  }

  #file(): FileRecord | undefined {
    return filesOf(this.#database, this.work.video.id)[0];
  }
}
