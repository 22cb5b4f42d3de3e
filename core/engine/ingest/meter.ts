// Progress, speed and the time left since indexing was last idle. Each stage has its own pace, measured as it runs.
import type { IndexingStatus } from '../contract/status.ts';
import type { Pass } from './pass.ts';

/** A video in one stage, and how much of that is done. */
export interface Portion {
  pass: Pass;
  video: { size: number; duration: number | null };
  /** None, if it is left out. */
  share?: number;
}

interface Tally {
  /** Time spent. */
  seconds: number;
  done: number;
  left: number;
}

type Reading = Pick<IndexingStatus, 'progress' | 'speed' | 'framesPerSecond' | 'secondsLeft' | 'stageSecondsLeft'>;

/** Work is counted in seconds of footage, as the time follows length far more than size. Opening a video costs about this many. */
const OPENING = 1;
/** A phone's 1080p. It gives the length of unopened videos until some have been opened. */
const USUAL = { bytes: 2e7, seconds: 10 };
/** A pace from less time than this is mostly the model's loading. */
const SETTLED_SECONDS = 2;

export class Meter {
  frames = 0;
  readonly #stages = new Map<Pass, Tally>();
  readonly #opened = { ...USUAL };
  #running: { passes: Pass[]; since: number } = { passes: [], since: 0 };

  /** One pass for each step that is under way. They share the time that goes by, and time spent paused does not count. */
  setRunning(passes: Pass[], now = performance.now()): void {
    const { passes: before, since } = this.#running;
    for (const pass of before) this.#of(pass).seconds += (now - since) / 1000 / before.length;
    this.#running = { passes, since: now };
  }

  finish({ pass, video, share = 0 }: Portion): void {
    this.#of(pass).done += OPENING + share * (video.duration ?? 0);
    if (video.duration === null) return;
    this.#opened.bytes += video.size;
    this.#opened.seconds += video.duration;
  }

  /** `unfinished` is all the work that waits or is under way, and `current` the stage that is being worked on. */
  read(unfinished: Iterable<Portion>, current: Pass | undefined, now = performance.now()): Reading {
    this.setRunning(this.#running.passes, now);
    const stages = new Map([...this.#stages].map(([pass, stage]) => [pass, { ...stage }]));
    for (const { pass, video, share = 0 } of unfinished) {
      if (!stages.has(pass)) stages.set(pass, { seconds: 0, done: 0, left: 0 });
      const stage = stages.get(pass)!;
      const work = OPENING + (video.duration ?? (video.size * this.#opened.seconds) / this.#opened.bytes);
      stage.done += share * work;
      stage.left += (1 - share) * work;
    }
    const total = (of: (stage: Tally, pass: Pass) => number): number =>
      [...stages].reduce((sum, [pass, stage]) => sum + of(stage, pass), 0);
    const elapsed = total(({ seconds }) => seconds);
    const done = total((stage, { cost }) => stage.done * cost);
    const left = total((stage, { cost }) => stage.left * cost);
    const settled = elapsed > SETTLED_SECONDS && done > 0;
    // A stage that has hardly run is taken to cost what it usually does, at the pace that the others have shown.
    const timeLeft = (stage: Tally, { cost }: Pass): number =>
      stage.left *
      (stage.seconds > SETTLED_SECONDS && stage.done > 0 ? stage.seconds / stage.done : (cost * elapsed) / done);
    const stage = current && stages.get(current);
    return {
      progress: done / (done + left) || 0,
      speed: stage?.seconds ? stage.done / stage.seconds : 0,
      framesPerSecond: elapsed > 0 ? this.frames / elapsed : 0,
      secondsLeft: settled ? total(timeLeft) : null,
      stageSecondsLeft: settled && stage ? timeLeft(stage, current) : null,
    };
  }

  #of(pass: Pass): Tally {
    const stage = this.#stages.get(pass) ?? { seconds: 0, done: 0, left: 0 };
    this.#stages.set(pass, stage);
    return stage;
  }
}
