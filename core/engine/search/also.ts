// Where plain words are said or written, to go beside the pictures that they match.
import { bestPage, type Page } from '../../search/page.ts';
import { type Scope, withoutExcluded } from './joined.ts';
import type { Plan } from './plan.ts';
import { barredBy, EXACT_HIT, findTerm, SURE_HIT } from './terms.ts';

/** "a dog" is how one asks for a picture, and any dog that is spoken of will do. */
const LEADING_ARTICLE = /^(an?|the) (?=\S+$)/i;

export async function alsoFound(scope: Scope, plan: Plan, limit: number): Promise<Page> {
  const { database, source } = scope;
  const words = plan.plainWords?.replace(LEADING_ARTICLE, '');
  if (!words) return { moments: [], more: false };
  const pageFrom = async (leastScore: number): Promise<Page> => {
    const within = { videoIds: scope.videoIds(), leastScore };
    const said = await findTerm(database, { track: 'speech', words }, within);
    const written = await findTerm(database, { track: 'text', words }, within);
    const ceilings = new Map(said.ceilings);
    for (const [videoId, ceiling] of written.ceilings)
      ceilings.set(videoId, Math.max(ceiling, ceilings.get(videoId) ?? 0));
    const barredIn = barredBy(database, plan.excludedTerms, new Set(ceilings.keys()));
    const momentsIn = async (videoId: number): Promise<Page['moments']> => {
      const hits = [...(await said.momentsIn(videoId)), ...(await written.momentsIn(videoId))];
      return withoutExcluded(source, { excluded: plan.excluded, barredIn }, hits);
    };
    return bestPage({ ceilings, momentsIn }, limit);
  };
  const exact = await pageFrom(EXACT_HIT);
  return exact.more ? exact : pageFrom(SURE_HIT);
}
