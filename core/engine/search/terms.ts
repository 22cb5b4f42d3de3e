// Asks the tracks for a query's terms: what is said, what is written, and who is there.
import type { Stretch } from '../../base/stretches.ts';
import type { Database } from '../../library/database.ts';
import type { TrackMoment } from '../../search/join.ts';
import type { CandidateVideos } from '../../search/page.ts';
import type { Term } from '../../search/parse.ts';
import type { BarredIn } from '../../search/target.ts';
import { TRACKS } from '../../tracks/registry.ts';
import type { TrackQuery } from '../../tracks/track.ts';

export interface TermCandidates extends CandidateVideos {
  momentsIn(videoId: number): Promise<TrackMoment[]>;
}

/** A hit that nobody asked to see, as for an exclusion, counts from this score up. */
export const SURE_HIT = 0.75;
/** No misheard or misread hit scores this much. The exact words are far quicker to find, and often fill the page. */
export const EXACT_HIT = 0.95;

export async function findTerm(
  database: Database,
  { track, words }: Omit<Term, 'step'>,
  { videoIds, leastScore = 0 }: Omit<TrackQuery, 'words'>,
): Promise<TermCandidates> {
  const found = await TRACKS[track].find(database, { words, videoIds, leastScore });
  return {
    ceilings: found.ceilings,
    momentsIn: async (videoId) =>
      (await found.hitsIn(videoId))
        .filter(({ score }) => score >= leastScore)
        .map(({ text, ...hit }) => ({ ...hit, evidence: [{ track, text }] })),
  };
}

/** The times that excluded terms rule out in these videos. The tracks are not asked until a video needs it. */
export function barredBy(database: Database, terms: readonly Term[], videoIds: TrackQuery['videoIds']): BarredIn {
  const lookups = new Map<Term, Promise<TermCandidates>>();
  const known = new Map<number, Stretch[]>();
  return async (videoId) => {
    if (known.has(videoId)) return known.get(videoId)!;
    const barred: Stretch[] = [];
    for (const term of terms) {
      if (!lookups.has(term)) lookups.set(term, findTerm(database, term, { videoIds, leastScore: SURE_HIT }));
      const found = await lookups.get(term)!;
      for (const { start, end } of await found.momentsIn(videoId)) barred.push({ start, end });
    }
    known.set(videoId, barred);
    return barred;
  };
}
