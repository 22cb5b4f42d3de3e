// Sums up what the controller did, and keeps a bounded run of its latest insertions for the live view.
import { ACTIONS, type Trace } from '../../index/index.ts';
import { fitTail, survival } from '../../index/theory/erlang.ts';
import type { ControllerState, Insertion } from '../contract/controller.ts';

type Measured = Omit<ControllerState, 'settings' | 'defaults' | 'threads' | 'rebuild'>;

const KEPT_INSERTIONS = 600;
const FITTED_RATIOS = 4000;
const HISTOGRAM = { bins: 40, binWidth: 0.1 };

export class ControllerMonitor {
  readonly #counts = { contract: 0, escalate: 0, fallback: 0, cut: 0 };
  readonly #histogram = Array.from({ length: HISTOGRAM.bins }, () => 0);
  readonly #sums = {
    insertions: 0,
    seconds: 0,
    warmWidth: 0,
    warmBeam: 0,
    followed: 0,
    distances: 0,
    coldDistances: 0,
  };
  #ratios: number[] = [];
  #latest: Insertion[] = [];

  get insertions(): number {
    return this.#sums.insertions;
  }

  record(firstRow: number, trace: Trace, seconds: number): void {
    const sums = this.#sums;
    const count = trace.action.length;
    for (let row = 0; row < count; row++) {
      const action = ACTIONS[trace.action[row]!]!;
      const ratio = trace.ratio[row]!;
      const width = trace.width[row]!;
      const distances = trace.distances[row]!;
      this.#counts[action]++;
      sums.distances += distances;
      sums.followed += trace.followed[row]!;
      if (action === 'contract' || action === 'escalate') {
        sums.warmWidth += width;
        sums.warmBeam += trace.beam[row]!;
      } else sums.coldDistances += distances;
      if (Number.isFinite(ratio)) {
        this.#histogram[Math.min(HISTOGRAM.bins - 1, Math.floor(ratio / HISTOGRAM.binWidth))]!++;
        this.#ratios.push(ratio);
      }
      if (row < count - KEPT_INSERTIONS) continue;
      const place = { sequence: sums.insertions + row, frameId: firstRow + row, thread: trace.thread[row]! };
      const search = { width, beam: trace.beam[row]!, followed: trace.followed[row] === 1, distances };
      this.#latest.push({ ...place, ...search, ratio: Number.isFinite(ratio) ? ratio : null, action });
    }
    sums.insertions += count;
    sums.seconds += seconds;
    this.#latest = this.#latest.slice(-KEPT_INSERTIONS);
    this.#ratios = this.#ratios.slice(-FITTED_RATIOS);
  }

  /** With the insertions from `sequence` on. */
  measured(sequence = 0): Measured {
    const { insertions, seconds, warmWidth, warmBeam, followed, distances, coldDistances } = this.#sums;
    const warm = this.#counts.contract + this.#counts.escalate;
    const tail = fitTail(this.#ratios);
    const { bins, binWidth } = HISTOGRAM;
    const ratios = this.#histogram.reduce((sum, count) => sum + count, 0);
    const beyond = (bin: number): number =>
      bin === bins || !tail ? 0 : bin === 0 ? 1 : survival(tail, bin * binWidth);
    const allCold = (coldDistances / (insertions - warm)) * insertions;
    return {
      counts: { ...this.#counts },
      warmStartRate: warm / insertions || 0,
      followRate: followed / insertions || 0,
      meanWidth: warmWidth / warm || 0,
      meanBeam: warmBeam / warm || 0,
      insertsPerSecond: seconds > 0 ? insertions / seconds : 0,
      distancesSaved: Math.max(0, 1 - distances / allCold) || 0,
      histogram: {
        binWidth,
        counts: [...this.#histogram],
        fitted: tail && this.#histogram.map((_, bin) => ratios * (beyond(bin) - beyond(bin + 1))),
      },
      tail,
      insertions: this.#latest.filter((insertion) => insertion.sequence >= sequence),
    };
  }
}
