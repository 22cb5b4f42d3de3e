import { resolve } from 'node:path';
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Library } from '../../library/library.ts';
import { spanAtRow, spansOf } from '../../library/spans.ts';
import type { Store } from '../../library/stores.ts';
import { rowsPassing, videoById } from '../../library/videos.ts';
import { findMoments } from '../../search/find.ts';
import { type FoundMoment, momentsIn, type Nearest } from '../../search/moments.ts';
import { sequencesOf } from '../../search/sequences.ts';
import { type Scale, strengthOf } from '../../search/target.ts';
import { type FrameSource, Timeline } from '../../search/timeline.ts';
import type { CheckedParameters } from '../contract/api.ts';
import type { MatchCurve, Moment, SearchResult } from '../contract/search.ts';
import type { Video } from '../contract/videos.ts';
import type { ShardQuery } from '../graph/shard.ts';
import { describeVideo, notInLibrary } from '../presence.ts';
import type { Workspace } from '../workspace.ts';
import { TargetMaker } from './targets.ts';
import type { Handlers } from './types.ts';

type Request = CheckedParameters<'search'>;
type Answer = Omit<SearchResult, 'milliseconds'>;

const ATTEMPTS = 3;
const NOTICES = {
  'no-query': 'Type what you are looking for, or give a picture.',
  'no-footage': 'Nothing has been indexed yet. Add a folder of videos first.',
  'filtered-out': 'No indexed video passes these filters.',
  'no-match': 'Nothing in your footage matches that well. Try other or fewer words.',
};
const ORDERS: Record<Request['sort'], (a: Moment, b: Moment) => number> = {
  match: () => 0,
  newest: (a, b) => b.shotAt - a.shotAt || a.videoId - b.videoId || a.time - b.time,
  oldest: (a, b) => a.shotAt - b.shotAt || a.videoId - b.videoId || a.time - b.time,
};

function nothing(empty: keyof typeof NOTICES): Answer {
  return { moments: [], more: false, empty, notice: NOTICES[empty] };
}

function framesIn(library: Library, store: Store): FrameSource {
  return {
    videoOf: (row) => spanAtRow(library.database, store, row)?.videoId,
    runsOf: (videoId) => spansOf(library.database, store, videoId),
    read: (firstRow, count) => library.logOf(store).read(firstRow, count).vectors,
  };
}

async function describeMoments(
  library: Library,
  found: FoundMoment[],
  scale: Scale,
  folder?: string,
): Promise<Moment[]> {
  const records = [...new Set(found.map(({ videoId }) => videoId))].flatMap(
    (id) => videoById(library.database, id) ?? [],
  );
  const described = await Promise.all(records.map((record) => describeVideo(library, record, folder)));
  const videos = new Map<number, Video>(described.map((video) => [video.id, video]));
  return found.flatMap((moment) => {
    const video = videos.get(moment.videoId);
    if (!video) return [];
    const { path, duration, width, height, shotAt, drive, state } = video;
    const measurements = { duration: duration ?? 0, width: width ?? 0, height: height ?? 0 };
    return {
      ...moment,
      path,
      strength: strengthOf(moment.score, scale),
      ...measurements,
      shotAt,
      offline: state === 'offline',
      drive,
    };
  });
}

async function searchStore(
  workspace: Workspace,
  maker: TargetMaker,
  store: Store,
  request: Request,
  onDraft: (draft: Answer) => void,
): Promise<Answer> {
  const { library, graph } = workspace;
  const { steps, hasWords, ignoredWords } = await maker.targetsOf(store, request);
  if (!steps[0]) return nothing('no-query');
  const { scale } = steps[0];
  const folder = request.filters.folder && resolve(request.filters.folder);
  const within = rowsPassing(library.database, store, { ...request.filters, folder });
  if (within?.length === 0) return nothing('filtered-out');

  const answerBy = async (method: ShardQuery['method']): Promise<Answer> => {
    const nearest: Nearest = (vector, k) => graph.nearest(store, { vector, k, method, within });
    const { moments, more } = await findMoments(framesIn(library, store), nearest, steps, request.limit);
    const passedOver =
      ignoredWords.length > 0 ? `The ${store.modelName} model passed over: ${ignoredWords.join(', ')}.` : null;
    if (moments.length === 0)
      return { ...nothing('no-match'), notice: [NOTICES['no-match'], passedOver].join(' ').trim() };
    return {
      moments: (await describeMoments(library, moments, scale, folder)).sort(ORDERS[request.sort]),
      more,
      empty: null,
      notice: passedOver,
    };
  };
  const throughGraph = hasWords ? 'explore' : 'search';
  if (request.mode !== 'auto') return answerBy(request.mode === 'exact' ? 'exact' : throughGraph);
  // The draft takes the narrow beam even for words, since exploring takes as long as the scan does.
  if (request.ticket) onDraft(await answerBy('search'));
  return answerBy('scan');
}

async function search(workspace: Workspace, maker: TargetMaker, request: Request): Promise<SearchResult> {
  const { library, host } = workspace;
  const began = performance.now();
  const timed = (answer: Answer): SearchResult => ({ ...answer, milliseconds: performance.now() - began });
  const onDraft = (draft: Answer): void =>
    host.emit({ type: 'search-draft', ticket: request.ticket!, result: timed(draft) });
  // A compaction, a rebuild or a change of model may pull the rows from under a search, which then starts again.
  for (let attempt = 1; ; attempt++) {
    const store = library.active;
    if (!store || store.rows === 0)
      return timed(nothing(request.text.trim() || request.like ? 'no-footage' : 'no-query'));
    const overtaken = (): boolean =>
      attempt < ATTEMPTS && !workspace.signal.aborted && library.active?.uuid !== store.uuid;
    try {
      const answer = await searchStore(workspace, maker, store, request, onDraft);
      if (!overtaken()) return timed(answer);
    } catch (error) {
      if (codeOf(error) === 'unknown-words')
        return timed({ moments: [], more: false, empty: 'unknown-words', notice: messageOf(error) });
      if (!overtaken() && (codeOf(error) !== 'cancelled' || attempt >= ATTEMPTS || workspace.signal.aborted))
        throw error;
    }
    if (library.access === 'read') library.sweep();
  }
}

async function matchCurve(
  { library }: Workspace,
  maker: TargetMaker,
  request: CheckedParameters<'matchCurve'>,
): Promise<MatchCurve> {
  const { videoId, slices } = request;
  const [store, duration] = [library.active, videoById(library.database, videoId)?.duration];
  if (!store || !duration) throw notInLibrary();
  const { steps } = await maker.targetsOf(store, request);
  if (!steps[0]) return { strengths: [], moments: [] };
  const strengths = Array.from({ length: slices }, () => -1);
  const found = steps.map((target) => {
    const timeline = new Timeline(framesIn(library, store), videoId, target);
    timeline.times.forEach((time, frame) => {
      const strength = strengthOf(timeline.score(frame), target.scale);
      const end = Math.min(slices, (timeline.ends[frame]! / duration) * slices);
      for (let slice = Math.floor((time / duration) * slices); slice < end; slice++)
        strengths[slice] = Math.max(strengths[slice]!, strength);
    });
    return momentsIn(timeline, target.scale);
  });
  return {
    strengths,
    moments: await describeMoments(
      library,
      sequencesOf(found).sort((a, b) => a.time - b.time),
      steps[0].scale,
    ),
  };
}

export function searchHandlers(workspace: Workspace): Handlers<'search' | 'matchCurve' | 'addPicture'> {
  const maker = new TargetMaker(workspace);
  return {
    search: (request) => search(workspace, maker, request),
    matchCurve: (request) => matchCurve(workspace, maker, request),
    addPicture: async ({ base64 }) => ({ pictureId: await maker.addPicture(Buffer.from(base64, 'base64')) }),
  };
}
