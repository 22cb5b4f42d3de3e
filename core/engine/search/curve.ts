// How well each part of one video matches, for the player's timeline.
import type { Stretch } from '../../base/stretches.ts';
import { videoById } from '../../library/videos.ts';
import { onFirstScale } from '../../search/find.ts';
import { type FoundMoment, momentsIn } from '../../search/moments.ts';
import { sequencesOf } from '../../search/sequences.ts';
import { strengthOf, type Target } from '../../search/target.ts';
import { scoredTimeline, type Timeline } from '../../search/timeline.ts';
import type { CheckedParameters } from '../contract/api.ts';
import type { MatchCurve, Moment } from '../contract/search.ts';
import { notInLibrary } from '../scan/presence.ts';
import type { Workspace } from '../workspace.ts';
import { alsoFound } from './also.ts';
import { describeMoments, rated } from './describe.ts';
import { framesIn } from './frames.ts';
import { everyJoinedMoment, type Scope } from './joined.ts';
import { pictureTargets, type Plan, planOf, readQuery } from './plan.ts';
import type { TargetMaker } from './targets.ts';
import { barredBy } from './terms.ts';

type Bar = Stretch & { strength: number };

function barsOf(timeline: Timeline, { scale }: Target): Bar[] {
  return timeline.times.map((start, frame) => ({
    start,
    end: timeline.ends[frame]!,
    strength: strengthOf(timeline.score(frame), scale),
  }));
}

function sliced(bars: readonly Bar[], duration: number, slices: number): number[] {
  const strengths = Array.from({ length: slices }, () => -1);
  for (const { start, end, strength } of bars) {
    const last = Math.min(slices, (end / duration) * slices);
    for (let slice = Math.max(0, Math.floor((start / duration) * slices)); slice < last; slice++)
      strengths[slice] = Math.max(strengths[slice]!, strength);
  }
  return strengths;
}

async function curveOf(scope: Scope, plan: Plan, videoId: number): Promise<{ bars: Bar[]; found: FoundMoment[] }> {
  const targets = pictureTargets(plan);
  if (!targets) {
    const found = await everyJoinedMoment(scope, plan);
    return { bars: found.map(({ start, end, score }) => ({ start, end, strength: score })), found };
  }
  const barredIn = barredBy(scope.database, plan.excludedTerms, scope.videoIds());
  const timelines: Timeline[] = [];
  for (const target of targets) timelines.push(await scoredTimeline(scope.source, videoId, { ...target, barredIn }));
  const moments = timelines.map((timeline, step) => momentsIn(timeline, targets[step]!.scale));
  return {
    bars: timelines.flatMap((timeline, step) => barsOf(timeline, targets[step]!)),
    found: sequencesOf(onFirstScale(targets, moments)),
  };
}

export async function matchCurve(
  { library }: Workspace,
  maker: TargetMaker,
  request: CheckedParameters<'matchCurve'>,
): Promise<MatchCurve> {
  const { videoId, slices } = request;
  const { database, active: store } = library;
  const duration = videoById(database, videoId)?.duration;
  if (!store || !duration) throw notInLibrary();
  const videoIds = (): Set<number> => new Set([videoId]);
  const scope = { database, source: framesIn(library, store, videoIds), videoIds };
  const plan = await planOf(maker, store, readQuery(database, request), request);
  const { moments: also } = await alsoFound(scope, plan, Infinity);
  if (plan.refusal && also.length === 0) throw plan.refusal;
  const { bars, found } = await curveOf(scope, plan, videoId);
  const inOrder = (moments: FoundMoment[], of?: Plan): Promise<Moment[]> =>
    describeMoments(
      library,
      moments.sort((a, b) => a.time - b.time).map((moment) => rated(moment, of)),
    );
  return {
    strengths: plan.steps.length > 0 ? sliced(bars, duration, slices) : [],
    moments: await inOrder(found, plan),
    also: await inOrder(also),
  };
}
