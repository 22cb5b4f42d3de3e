// Where plain words are said or written, to go beside the pictures that they match.
import { highestByKey } from '../base/maps.ts';
import type { CandidateVideos, Page } from './page.ts';
import type { Plan } from './plan.ts';
import type { Scope } from './stored-frames.ts';
import { barredBy, exactFirst, findTerm, SURE_HIT, withoutExcluded } from './terms.ts';

/** "a dog" is how one asks for a picture, and any dog that is spoken of will do. */
const LEADING_ARTICLE = /^(an?|the) (?=\S+$)/i;

export async function alsoFound(scope: Scope, plan: Plan, limit: number): Promise<Page> {
  const words = plan.plainWords?.replace(LEADING_ARTICLE, '');
  if (!words) return { moments: [], more: false };
  const candidatesFrom = async (leastScore: number): Promise<CandidateVideos> => {
    const said = await findTerm(scope, { track: 'speech', words }, leastScore);
    const written = await findTerm(scope, { track: 'text', words }, leastScore);
    const ceilings = highestByKey(said.ceilings, written.ceilings);
    const barredIn = barredBy({ ...scope, videoIds: new Set(ceilings.keys()) }, plan.excludedTerms);
    return {
      ceilings,
      momentsIn: async (videoId) => {
        const hits = [...(await said.momentsIn(videoId)), ...(await written.momentsIn(videoId))];
        return withoutExcluded(scope, { ...plan, barredIn }, hits);
      },
    };
  };
  return exactFirst(candidatesFrom, SURE_HIT, limit);
}
