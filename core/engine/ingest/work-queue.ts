// The videos that wait for each stage, in order of worth.
import { isAtOrUnder } from '../../base/paths.ts';
import type { WaitingVideo } from '../../library/waiting.ts';
import { isIndexed, STAGES } from '../contract/tracks.ts';
import type { Tier } from './lane.ts';
import type { Pass } from './pass.ts';

export interface Waiting {
  pass: Pass;
  video: WaitingVideo;
  /** Frames a second, if the video has not been started. */
  rate?: number;
}

export function tierOf({ stage }: Pass): Tier {
  return isIndexed(stage) ? 'tracks' : 'pictures';
}

const newestFirst = (a: Waiting, b: Waiting): number => b.video.shotAt - a.video.shotAt || a.video.id - b.video.id;

/** One pass's videos. */
interface Line {
  byId: Map<number, Waiting>;
  /** The worthiest last. It is kept in order, as sorting a whole library's work would hold up the window. */
  order: Waiting[];
}

export class WorkQueue {
  readonly #lines = new Map<Pass, Line>();
  /** The folder that was asked for last comes first. */
  #favoured: string[] = [];

  get size(): number {
    return [...this.#lines.values()].reduce((sum, { order }) => sum + order.length, 0);
  }

  countOf(pass: Pass): number {
    return this.#lines.get(pass)?.order.length ?? 0;
  }

  values(): Waiting[] {
    return ([] as Waiting[]).concat(...[...this.#lines.values()].map(({ order }) => order));
  }

  /** A video that is waiting already keeps its rate, and takes its new date and length. */
  add(work: Waiting): void {
    const line: Line = this.#lines.get(work.pass) ?? { byId: new Map(), order: [] };
    const before = line.byId.get(work.video.id);
    const added = { ...work, rate: before?.rate ?? work.rate };
    if (before?.video.shotAt === work.video.shotAt && before.video.path === work.video.path) {
      Object.assign(before, added);
      return;
    }
    if (before) this.remove(before);
    this.#lines.set(work.pass, line);
    line.byId.set(work.video.id, added);
    line.order.splice(this.#placeIn(line, added), 0, added);
  }

  get(pass: Pass, videoId: number): Waiting | undefined {
    return this.#lines.get(pass)?.byId.get(videoId);
  }

  remove({ pass, video }: Waiting): void {
    const line = this.#lines.get(pass);
    const work = line?.byId.get(video.id);
    if (!line || !work) return;
    line.byId.delete(video.id);
    line.order.splice(this.#placeIn(line, work), 1);
  }

  clear(pass: Pass): void {
    this.#lines.delete(pass);
  }

  favour(path: string): void {
    this.#favoured = [path, ...this.#favoured.filter((other) => other !== path)];
    for (const line of this.#lines.values()) {
      const others: Waiting[] = [];
      const favoured: Waiting[] = [];
      for (const work of line.order) (isAtOrUnder(work.video.path, path) ? favoured : others).push(work);
      line.order = others.concat(favoured.sort((a, b) => newestFirst(b, a)));
    }
  }

  /** The worthiest work that is ready to start. */
  peek(isReady: (work: Waiting) => boolean = () => true): Waiting | undefined {
    const heads = [...this.#lines.values()].flatMap(({ order }) => order.findLast(isReady) ?? []);
    return heads.sort((a, b) => this.compare(a, b))[0];
  }

  /** Negative if `a` comes first: pictures before other tracks, then favoured folders, then by stage, then the newest. */
  compare(a: Waiting, b: Waiting): number {
    return (
      Number(tierOf(a.pass) === 'tracks') - Number(tierOf(b.pass) === 'tracks') ||
      this.#favourOf(a) - this.#favourOf(b) ||
      STAGES.indexOf(a.pass.stage) - STAGES.indexOf(b.pass.stage) ||
      newestFirst(a, b)
    );
  }

  #placeIn({ order }: Line, work: Waiting): number {
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.compare(order[middle]!, work) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #favourOf({ video }: Waiting): number {
    const place = this.#favoured.findIndex((path) => isAtOrUnder(video.path, path));
    return place < 0 ? this.#favoured.length : place;
  }
}
