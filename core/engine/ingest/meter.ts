import type { IndexingStatus } from '../contract/status.ts';

/** An estimate from less work than this is mostly the model's loading time. */
const SETTLED = { seconds: 2, share: 0.002 };

/** Progress and speed since indexing was last idle. Work is counted in bytes, as a video's length is unknown until it is opened. */
export class Meter {
  doneBytes = 0;
  footageSeconds = 0;
  frames = 0;
  #seconds = 0;
  #runningSince: number | null = null;

  /** Time spent paused does not count. */
  setRunning(running: boolean): void {
    this.#seconds = this.#elapsed();
    this.#runningSince = running ? performance.now() : null;
  }

  /** `underWay` is the work in spans that are not stored yet. */
  read(
    remainingBytes: number,
    underWay: { bytes: number; seconds: number },
  ): Pick<IndexingStatus, 'progress' | 'speed' | 'framesPerSecond' | 'secondsLeft'> {
    const elapsed = this.#elapsed();
    const progress = Math.min(1, (this.doneBytes + underWay.bytes) / (this.doneBytes + remainingBytes)) || 0;
    const settled = elapsed > SETTLED.seconds && progress > SETTLED.share;
    return {
      progress,
      speed: elapsed > 0 ? (this.footageSeconds + underWay.seconds) / elapsed : 0,
      framesPerSecond: elapsed > 0 ? this.frames / elapsed : 0,
      secondsLeft: settled ? (elapsed * (1 - progress)) / progress : null,
    };
  }

  #elapsed(): number {
    return this.#seconds + (this.#runningSince === null ? 0 : (performance.now() - this.#runningSince) / 1000);
  }
}
