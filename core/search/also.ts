// Where the tracks have a query's plain words, to go beside the pictures that they match.
import { highestByKey } from '../base/maps.ts';
import { PLAIN_WORD_TRACKS } from '../engine/contract/tracks.ts';
import type { TrackMoment } from './join.ts';
import type { CandidateVideos, Page } from './page.ts';
import type { Plan } from './plan.ts';
import type { Scope } from './stored-frames.ts';
import { timesExcludedBy, exactFirst, findTerm, SURE_HIT, withoutExcluded } from './terms.ts';

/** "a dog" is how one asks for a picture, and any dog that is spoken of will do. */
const LEADING_ARTICLE = /^(an?|the) (?=\S+$)/i;

export async function alsoFound(scope: Scope, plan: Plan, limit: number): Promise<Page> {
  const words = plan.plainWords?.replace(LEADING_ARTICLE, '');
  if (!words) return { moments: [], more: false };
  const candidatesFrom = async (leastScore: number): Promise<CandidateVideos> => {
    const found: CandidateVideos<TrackMoment>[] = [];
    for (const track of PLAIN_WORD_TRACKS) found.push(await findTerm(scope, { track, words }, leastScore));
    const ceilings = highestByKey(...found.map((candidates) => candidates.ceilings));
    const excludedTimes = timesExcludedBy({ ...scope, videoIds: new Set(ceilings.keys()) }, plan.excludedTerms);
    return {
      ceilings,
      momentsIn: async (videoId) => {
        const hits: TrackMoment[][] = [];
        for (const candidates of found) hits.push(await candidates.momentsIn(videoId));
        return withoutExcluded(scope, { ...plan, excludedTimes }, hits.flat());
      },
    };
  };
  return exactFirst(candidatesFrom, SURE_HIT, limit);
}
