// From matching frames to moments. A moment is a peak of the score, with the frames around it that match nearly as well.
import { addTo } from '../base/maps.ts';
import { Slice } from '../base/slices.ts';
import type { Selection } from '../engine/contract/collections.ts';
import type { Evidence } from '../engine/contract/search.ts';
import type { Scale, Target } from './target.ts';
import { type FrameSource, scoredTimeline, Timeline } from './timeline.ts';

export interface FoundMoment extends Selection {
  /** What moments are ranked by. */
  score: number;
  /** The best frame's plain cosine, where `score` is something else. */
  cosine?: number;
  evidence?: Evidence[];
}

/** A moment reaches as far as frames keep this share of its peak's height above the background… */
const SHOULDER = 0.5;
/** …and carries on over a dip of this long, such as someone walking past the lens. */
const LONGEST_DIP_SECONDS = 2.1;
const EARLIER = -1;
const LATER = 1;

type Ranked = Pick<FoundMoment, 'score' | 'videoId' | 'time'>;

export function bestMomentFirst(a: Ranked, b: Ranked): number {
  return b.score - a.score || a.videoId - b.videoId || a.time - b.time;
}

/**
 * The moment that peaks at a frame, or null if its reach takes in a better frame. So moments never overlap, and do not
 * depend on which frames an index happened to return. `settled` gathers the frames that cannot be another peak.
 */
function momentAt(timeline: Timeline, peak: number, scale: Scale, settled: Set<number>): FoundMoment | null {
  const { times, ends, videoId } = timeline;
  const score = timeline.score(peak);
  if (score < scale.floor || settled.has(peak)) return null;
  settled.add(peak);
  const shoulder = scale.background + SHOULDER * (score - scale.background);
  const reach = { [EARLIER]: peak, [LATER]: peak };
  for (const way of [EARLIER, LATER] as const) {
    for (let frame = peak + way; frame >= 0 && frame < times.length; frame += way) {
      const dip = way === LATER ? times[frame]! - ends[reach[way]]! : times[reach[way]]! - ends[frame]!;
      const other = dip > LONGEST_DIP_SECONDS ? -Infinity : timeline.score(frame);
      // An excluded frame ends a moment, however brief it is.
      if (other === -Infinity) break;
      if (other > score || (other === score && way === EARLIER)) return null;
      if (other < shoulder) continue;
      reach[way] = frame;
      settled.add(frame);
    }
  }
  const start = times[reach[EARLIER]]!;
  const end = ends[reach[LATER]]!;
  return { videoId, time: times[peak]!, start, end, score, cosine: timeline.cosine(peak) };
}

/** Every moment of one video, in order of time. */
export function momentsIn(timeline: Timeline, scale: Scale): FoundMoment[] {
  const settled = new Set<number>();
  const frames = timeline.times.map((_, frame) => frame).sort((a, b) => timeline.score(b) - timeline.score(a) || a - b);
  return frames.flatMap((frame) => momentAt(timeline, frame, scale, settled) ?? []).sort((a, b) => a.time - b.time);
}

/** The `k` frames nearest to a vector, best first, with their exact dot products. */
export type Nearest = (vector: Float32Array, k: number) => Promise<{ id: number; score: number }[]>;

/** Finds one target's moments, going deeper into the index's ranking on request. */
export class MomentFinder {
  /** By video. */
  readonly moments = new Map<number, FoundMoment[]>();
  /** No moment that is still to be found scores above this. */
  bound = Infinity;
  readonly #videos = new Map<number, { timeline: Timeline; settled: Set<number> }>();
  readonly #source: FrameSource;
  readonly #nearest: Nearest;
  readonly #target: Target;

  constructor(source: FrameSource, nearest: Nearest, target: Target) {
    this.#source = source;
    this.#nearest = nearest;
    this.#target = target;
  }

  async deepen(depth: number): Promise<void> {
    const { vector, scale } = this.#target;
    const hits = await this.#nearest(vector, depth);
    const slice = new Slice();
    for (const { id, score } of hits) {
      if (slice.isOver) await slice.next();
      const videoId = score >= scale.floor ? this.#source.videoOf(id) : undefined;
      if (videoId === undefined) continue;
      const video = this.#videos.get(videoId) ?? {
        timeline: new Timeline(this.#source, videoId, this.#target, await this.#target.excludedTimes?.(videoId)),
        settled: new Set<number>(),
      };
      this.#videos.set(videoId, video);
      const frame = video.timeline.frameOfRow(id);
      const moment = frame === undefined ? null : momentAt(video.timeline, frame, scale, video.settled);
      if (moment) addTo(this.moments, videoId, moment);
    }
    const last = hits[depth - 1]?.score ?? -Infinity;
    this.bound = last >= scale.floor ? last : -Infinity;
  }

  /** Looks through every video, with no index. */
  async findAll(): Promise<void> {
    const slice = new Slice();
    for (const videoId of this.#source.videoIds()) {
      if (slice.isOver) await slice.next();
      const moments = momentsIn(await scoredTimeline(this.#source, videoId, this.#target), this.#target.scale);
      if (moments.length > 0) this.moments.set(videoId, moments);
    }
    this.bound = -Infinity;
  }
}
