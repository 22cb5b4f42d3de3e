// The best moments of a search, gathered a video at a time.
import { Slice } from '../base/slices.ts';
import { bestMomentFirst, type FoundMoment } from './moments.ts';

export interface Page {
  /** Best first. */
  moments: FoundMoment[];
  /** A larger limit would return more. */
  more: boolean;
}

/** The videos that may hold a moment. */
export interface CandidateVideos<Moment = FoundMoment> {
  /** By video, a score that none of its moments exceeds. */
  ceilings: ReadonlyMap<number, number>;
  momentsIn(videoId: number): Promise<Moment[]> | Moment[];
}

/**
 * The same page as ranking every moment of every video would give. Videos are taken in the order in which their ceilings
 * would rank, so once one cannot get onto a full page, none after it can.
 */
export async function bestPage(candidates: CandidateVideos, limit: number): Promise<Page> {
  const videos = Array.from(candidates.ceilings, ([videoId, score]) => ({ videoId, score, time: 0 }));
  const slice = new Slice();
  // One more than the limit, which shows whether there are more.
  let best: FoundMoment[] = [];
  for (const ceiling of videos.sort(bestMomentFirst)) {
    if (best.length > limit && bestMomentFirst(best[limit - 1]!, ceiling) < 0) break;
    if (slice.isOver) await slice.next();
    const moments = await candidates.momentsIn(ceiling.videoId);
    const better = moments.filter((moment) => best.length <= limit || bestMomentFirst(moment, best[limit]!) < 0);
    if (better.length > 0) best = [...best, ...better].sort(bestMomentFirst).slice(0, limit + 1);
  }
  return { moments: best.slice(0, limit), more: best.length > limit };
}
