// One video's frames in order of time, scored as they are needed.
import { scoreOf, type Target } from './target.ts';

export interface FrameRun {
  firstRow: number;
  times: ArrayLike<number>;
  /** Until when the last frame stands. */
  end: number;
}

/** Where a search finds frames. */
export interface FrameSource {
  /** Undefined for a row that has been removed. */
  videoOf(row: number): number | undefined;
  /** In order of time. */
  runsOf(videoId: number): FrameRun[];
  read(firstRow: number, count: number): Float32Array;
}

/** Runs are sampled apart, so a little time passes between the end of one and the first frame of the next. */
const SEAM_SECONDS = 2.1;

export class Timeline {
  readonly videoId: number;
  readonly times: number[] = [];
  /** A frame stands for the footage up to the next, as unchanged frames are not stored. */
  readonly ends: number[] = [];
  readonly #runs: (FrameRun & { firstFrame: number })[] = [];
  readonly #scores: number[] = [];
  readonly #source: FrameSource;
  readonly #target: Target;

  constructor(source: FrameSource, videoId: number, target: Target) {
    this.videoId = videoId;
    this.#source = source;
    this.#target = target;
    for (const run of source.runsOf(videoId).filter(({ times }) => times.length > 0)) {
      const firstFrame = this.times.length;
      if (run.times[0]! - this.ends[firstFrame - 1]! <= SEAM_SECONDS) this.ends[firstFrame - 1] = run.times[0]!;
      this.#runs.push({ ...run, firstFrame });
      for (let at = 0; at < run.times.length; at++) {
        this.times.push(run.times[at]!);
        this.ends.push(run.times[at + 1] ?? Math.max(run.end, run.times[at]!));
      }
    }
  }

  frameOfRow(row: number): number | undefined {
    const run = this.#runs.find(({ firstRow, times }) => row >= firstRow && row < firstRow + times.length);
    return run && run.firstFrame + row - run.firstRow;
  }

  score(frame: number): number {
    if (this.#scores[frame] === undefined) {
      const { firstRow, firstFrame, times } = this.#runs.findLast((run) => run.firstFrame <= frame)!;
      const rows = this.#source.read(firstRow, times.length);
      for (let at = 0; at < times.length; at++) {
        this.#scores[firstFrame + at] = scoreOf(this.#target, rows, at * this.#target.vector.length);
      }
    }
    return this.#scores[frame]!;
  }
}
