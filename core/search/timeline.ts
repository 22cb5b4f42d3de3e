// One video's frames in order of time, scored as they are needed.
import { dot } from '../base/dot.ts';
import { forEachInSlices } from '../base/slices.ts';
import { overlapFinder, type Stretch } from '../base/stretches.ts';
import { scoreOf, type Target } from './target.ts';

export interface FrameRun {
  firstRow: number;
  /** Each row's time. Rows that share a time, in one run or in several, are views of one frame: its middle and edges. */
  times: ArrayLike<number>;
  /** Until when the last frame stands. */
  end: number;
}

/** Where a search finds frames. */
export interface FrameSource {
  /** Undefined for a row that has been removed. */
  videoOf(row: number): number | undefined;
  /** Every video that is searched. */
  videoIds(): Iterable<number>;
  /** In any order. They may interleave in time. */
  runsOf(videoId: number): FrameRun[];
  read(firstRow: number, count: number): Float32Array;
}

interface Run extends FrameRun {
  /** The frame that each row is a view of. */
  frames: number[];
  scores?: number[];
}

interface View {
  run: Run;
  at: number;
  time: number;
}

/** Runs are sampled apart, so a little time passes between the end of one and the first frame of the next. */
const SEAM_SECONDS = 2.1;
/** Two decodes of one frame may round its time differently. */
const SAME_FRAME_SECONDS = 0.001;

export class Timeline {
  readonly videoId: number;
  readonly times: number[] = [];
  /** A frame stands for the footage up to the next, as unchanged frames are not stored. */
  readonly ends: number[] = [];
  readonly #runs: Run[];
  readonly #views: View[][] = [];
  readonly #source: FrameSource;
  readonly #target: Target;
  readonly #excludedDuring: (stretch: Stretch) => Stretch[];
  readonly #scores = new Map<number, number>();

  constructor(source: FrameSource, videoId: number, target: Target, excluded: readonly Stretch[] = []) {
    this.#excludedDuring = overlapFinder(excluded);
    this.videoId = videoId;
    this.#source = source;
    this.#target = target;
    this.#runs = source.runsOf(videoId).map((run) => ({ ...run, frames: [] }));
    const views = this.#runs.flatMap((run) => Array.from(run.times, (time, at) => ({ run, at, time })));
    let covered = -Infinity;
    for (const view of views.sort((a, b) => a.time - b.time)) {
      const last = this.times.length - 1;
      if (last >= 0 && view.time - this.times[last]! <= SAME_FRAME_SECONDS) this.#views[last]!.push(view);
      else {
        if (view.time - covered <= SEAM_SECONDS) this.ends[last] = view.time;
        this.times.push(view.time);
        this.#views.push([view]);
      }
      covered = Math.max(covered, view.run.end, view.time);
      this.ends[this.times.length - 1] = covered;
      view.run.frames[view.at] = this.times.length - 1;
    }
  }

  frameOfRow(row: number): number | undefined {
    const run = this.#runs.find(({ firstRow, times }) => row >= firstRow && row < firstRow + times.length);
    return run?.frames[row - run.firstRow];
  }

  /** The best of its views, unless one of them shows something excluded. */
  score(frame: number): number {
    if (!this.#scores.has(frame)) this.#scores.set(frame, this.#bestView(frame));
    return this.#scores.get(frame)!;
  }

  #bestView(frame: number): number {
    if (this.#excludedDuring({ start: this.times[frame]!, end: this.ends[frame]! }).length > 0) return -Infinity;
    const scores = this.#views[frame]!.map(({ run, at }) => this.#scoresOf(run)[at]!);
    return scores.includes(-Infinity) ? -Infinity : Math.max(...scores);
  }

  /** With the model's own vector for the query, if the score is something else. */
  cosine(frame: number): number | undefined {
    const { plain } = this.#target;
    if (!plain) return undefined;
    return Math.max(...this.#views[frame]!.map(({ run, at }) => dot(plain, this.#source.read(run.firstRow + at, 1))));
  }

  #scoresOf(run: Run): number[] {
    if (run.scores) return run.scores;
    const rows = this.#source.read(run.firstRow, run.times.length);
    run.scores = Array.from(run.times, (_, at) => scoreOf(this.#target, rows, at * this.#target.vector.length));
    return run.scores;
  }
}

/** With every frame scored already, in slices, as a long video has tens of thousands. */
export async function scoredTimeline(source: FrameSource, videoId: number, target: Target): Promise<Timeline> {
  const timeline = new Timeline(source, videoId, target, await target.excludedTimes?.(videoId));
  await forEachInSlices(timeline.times.keys(), (frame) => timeline.score(frame));
  return timeline;
}
