// From a query as it was typed to the vectors that stand for it.
import { createHash } from 'node:crypto';
import { codeOf, ReelseekError } from '../../base/errors.ts';
import { mapInSlices } from '../../base/slices.ts';
import type { Model } from '../../embedding/model-folder.ts';
import type { Store } from '../../library/stores.ts';
import { decodePhoto } from '../../media/photo.ts';
import type { ParsedQuery } from '../../search/parse.ts';
import { steer } from '../../search/steer.ts';
import { combine, type Direction, type Scale } from '../../search/target.ts';
import { meanOf } from '../../search/vectors.ts';
import type { CheckedParameters } from '../contract/api.ts';
import type { Frame } from '../contract/search.ts';
import { locateVideo } from '../scan/presence.ts';
import { despiteDeaths } from '../processes/remote.ts';
import type { Workspace } from '../workspace.ts';
import { Calibrations } from './calibrations.ts';
import { storedFrame } from './frames.ts';
import { NOTICES } from './notices.ts';

export type Query = Pick<CheckedParameters<'search'>, 'text' | 'not' | 'like' | 'right' | 'wrong'>;

export interface Targets {
  /** By step. Undefined where a step asks nothing of the pictures. */
  directions: (Direction | undefined)[];
  excluded: Direction[];
  /** Set if the model can make nothing of a step that has only words. */
  refusal?: ReelseekError;
  ignoredWords: string[];
  /** Sentences on the marks and pictures that could not be used as they were given. */
  passedOver: string[];
}

type Use = 'toFind' | 'toExclude';

interface Embedded {
  vector: Float32Array;
  ignoredWords: string[];
}

const KEPT = { pictures: 4, vectors: 200 };
/** Where a model states its levels, a match is clear from this share of the way from its floor to strong. */
const STATED_CLEAR = 0.2;
const SMALL = { width: 32, height: 32, fit: 'pad', filter: 'bilinear' } as const;

function remember<Value>(map: Map<string, Value>, key: string, value: Value, most: number): Value {
  map.delete(key);
  map.set(key, value);
  if (map.size > most) map.delete(map.keys().next().value!);
  return value;
}

function statedScale({ scores: { text } }: Model): Scale {
  return { ...text, clear: text.floor + STATED_CLEAR * (text.strong - text.floor) };
}

function withPicture(words: Direction | undefined, vector: Float32Array, { scores }: Model): Direction {
  const picture = { vector, scale: scores.picture };
  if (!words) return picture;
  const plain = words.plain && combine({ vector: words.plain, scale: scores.text }, picture).vector;
  return { ...combine(words, picture), plain };
}

export class TargetMaker {
  readonly #calibrations: Calibrations;
  readonly #workspace: Workspace;
  readonly #pictures = new Map<string, Buffer>();
  readonly #embedded = new Map<string, Embedded>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#calibrations = new Calibrations(workspace);
  }

  /** It is decoded now, so that a bad picture is refused when it is chosen. */
  async addPicture(file: Buffer): Promise<string> {
    await decodePhoto(await this.#workspace.ffmpeg(), file, SMALL);
    const id = createHash('sha256').update(file).digest('hex').slice(0, 32);
    remember(this.#pictures, id, file, KEPT.pictures);
    return id;
  }

  /** It loads no model unless the query asks something of the pictures. */
  async targetsOf(store: Store, parsed: ParsedQuery, query: Query): Promise<Targets> {
    const targets: Targets = { directions: [], excluded: [], ignoredWords: [], passedOver: [] };
    const { directions, excluded, ignoredWords, passedOver } = targets;
    if (query.right.length > 0 && !query.like && !parsed.steps[0]) passedOver.push(NOTICES.nothingToSteer);
    if (!query.like && parsed.excluded.length === 0 && !parsed.steps.some(Boolean)) return targets;
    const model = await this.#workspace.modelOf(store);
    const fromWords = (text: string, use: Use): Promise<Direction | ReelseekError> =>
      this.#fromWords(store, model, text, use, ignoredWords).catch((error: unknown) =>
        codeOf(error) === 'unknown-words' ? (error as ReelseekError) : Promise.reject(error as Error),
      );

    for (const [at, text] of parsed.steps.entries()) {
      const direction = text ? await fromWords(text, 'toFind') : undefined;
      if (!(direction instanceof Error)) directions[at] = direction;
      else if (parsed.terms?.some(({ step }) => step === at)) ignoredWords.push(text);
      else targets.refusal ??= direction;
    }
    for (const text of parsed.excluded) {
      const direction = await fromWords(text, 'toExclude');
      if (direction instanceof Error) ignoredWords.push(`-${text}`);
      else excluded.push(direction);
    }
    if (query.like)
      directions[0] = withPicture(directions[0], await this.#likeness(store, model, query.like, passedOver), model);
    if (directions[0]) directions[0] = await this.#steered(store, directions[0], query, passedOver);
    return targets;
  }

  async #fromWords(store: Store, model: Model, text: string, use: Use, ignoredWords: string[]): Promise<Direction> {
    const embedded = await this.#cached(model, `text ${text}`, () =>
      this.#workspace.queries.call('text', { model, text }),
    );
    ignoredWords.push(...embedded.ignoredWords);
    const calibration = await this.#calibrations.of(store, model);
    return calibration?.[use](text, embedded.vector) ?? { vector: embedded.vector, scale: statedScale(model) };
  }

  async #steered(store: Store, direction: Direction, query: Query, passedOver: string[]): Promise<Direction> {
    const vectorsOf = async (frames: readonly Frame[]): Promise<Float32Array[]> =>
      (await mapInSlices(frames, (frame) => storedFrame(this.#workspace.library, store, frame)?.vector ?? [])).flat();
    const marks = { right: await vectorsOf(query.right), wrong: await vectorsOf(query.wrong) };
    if (marks.right.length + marks.wrong.length < query.right.length + query.wrong.length)
      passedOver.push(NOTICES.lostMarks);
    if (marks.right.length + marks.wrong.length === 0) return direction;
    const { frames } = this.#calibrations.surveyOf(store);
    return frames.length > 0 ? steer(direction, marks, meanOf(frames)) : direction;
  }

  async #likeness(
    store: Store,
    model: Model,
    like: NonNullable<Query['like']>,
    passedOver: string[],
  ): Promise<Float32Array> {
    const { queries, library } = this.#workspace;
    const embed = async (call: () => Promise<Float32Array>): Promise<Float32Array> =>
      (await this.#cached(model, JSON.stringify(like), async () => ({ vector: await call(), ignoredWords: [] })))
        .vector;
    if ('pictureId' in like) {
      const file = this.#pictures.get(like.pictureId);
      if (!file) throw new ReelseekError('not-found', 'That picture is no longer held. Choose it again.');
      return embed(async () => queries.call('photo', { model, ffmpeg: await this.#workspace.ffmpeg(), file }));
    }
    const stored = storedFrame(library, store, like);
    if (stored?.isExact) return stored.vector;
    // A paused frame between two indexed ones is embedded now. Offline, the indexed one before it stands in.
    return embed(async () =>
      queries.call('frame', {
        model,
        ffmpeg: await this.#workspace.ffmpeg(),
        video: await locateVideo(library, like.videoId),
        time: like.time,
      }),
    ).catch((error: unknown) => {
      if (!stored) throw error;
      passedOver.push(NOTICES.earlierFrame);
      return stored.vector;
    });
  }

  async #cached(model: Model, what: string, embed: () => Promise<Embedded>): Promise<Embedded> {
    const key = `${model.key} ${model.folder} ${what}`;
    return remember(this.#embedded, key, this.#embedded.get(key) ?? (await despiteDeaths(embed)), KEPT.vectors);
  }
}
