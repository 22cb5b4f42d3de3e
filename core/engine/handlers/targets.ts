// From a query as it was typed to the vectors that stand for it.
import { createHash } from 'node:crypto';
import { codeOf, ReelseekError } from '../../base/errors.ts';
import type { Model } from '../../embedding/model-folder.ts';
import { spansOf } from '../../library/spans.ts';
import type { Store } from '../../library/stores.ts';
import { TOLERANCE } from '../../media/decode.ts';
import { decodePhoto } from '../../media/photo.ts';
import { parseQuery } from '../../search/parse.ts';
import { combine, type Direction, type Target } from '../../search/target.ts';
import type { CheckedParameters } from '../contract/api.ts';
import { locateVideo } from '../presence.ts';
import { despiteDeaths } from '../processes/remote.ts';
import type { Workspace } from '../workspace.ts';

type Query = Pick<CheckedParameters<'search'>, 'text' | 'not' | 'like'>;

export interface Targets {
  /** None if the query is empty. */
  steps: Target[];
  hasWords: boolean;
  ignoredWords: string[];
}

interface Embedded {
  vector: Float32Array;
  ignoredWords: string[];
}

const KEPT = { pictures: 4, vectors: 200 };
const MOST_STEPS = 5;
const SMALL = { width: 32, height: 32, fit: 'pad', filter: 'bilinear' } as const;

function remember<Value>(map: Map<string, Value>, key: string, value: Value, most: number): Value {
  map.delete(key);
  map.set(key, value);
  if (map.size > most) map.delete(map.keys().next().value!);
  return value;
}

export class TargetMaker {
  readonly #workspace: Workspace;
  readonly #pictures = new Map<string, Buffer>();
  readonly #embedded = new Map<string, Embedded>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** It is decoded now, so that a bad picture is refused when it is chosen. */
  async addPicture(file: Buffer): Promise<string> {
    await decodePhoto(await this.#workspace.ffmpeg(), file, SMALL);
    const id = createHash('sha256').update(file).digest('hex').slice(0, 32);
    remember(this.#pictures, id, file, KEPT.pictures);
    return id;
  }

  /** Fails with the code `unknown-words` if the model can make nothing of a step. */
  async targetsOf(store: Store, query: Query): Promise<Targets> {
    const { queries } = this.#workspace;
    const model = await this.#workspace.modelOf(store);
    const parsed = parseQuery(query.text);
    if (parsed.steps.length > MOST_STEPS)
      throw new ReelseekError('invalid', `A sequence has at most ${MOST_STEPS} steps.`);
    const ignoredWords: string[] = [];
    const fromWords = async (text: string): Promise<Direction> => {
      const embedded = await this.#cached(model, `text ${text}`, () => queries.call('text', { model, text }));
      ignoredWords.push(...embedded.ignoredWords);
      return { vector: embedded.vector, scale: model.scores.text };
    };

    const words = await Promise.all(parsed.steps.map(fromWords));
    const excluded: Direction[] = [];
    for (const text of [...parsed.excluded, ...query.not].filter((phrase) => phrase.trim())) {
      await fromWords(text).then(
        (direction) => excluded.push(direction),
        (error: unknown) =>
          codeOf(error) === 'unknown-words' ? ignoredWords.push(`-${text}`) : Promise.reject(error as Error),
      );
    }
    const picture = query.like && {
      vector: await this.#likeness(store, model, query.like),
      scale: model.scores.picture,
    };
    const [first, ...later] = words;
    const directions = picture ? [first ? combine(first, picture) : picture, ...later] : words;
    return {
      steps: directions.map((direction) => ({ ...direction, excluded })),
      hasWords: words.length > 0,
      ignoredWords,
    };
  }

  async #likeness(store: Store, model: Model, like: NonNullable<Query['like']>): Promise<Float32Array> {
    const { queries, library } = this.#workspace;
    const embed = async (call: () => Promise<Float32Array>): Promise<Float32Array> =>
      (await this.#cached(model, JSON.stringify(like), async () => ({ vector: await call(), ignoredWords: [] })))
        .vector;
    if ('pictureId' in like) {
      const file = this.#pictures.get(like.pictureId);
      if (!file) throw new ReelseekError('not-found', 'That picture is no longer held. Choose it again.');
      return embed(async () => queries.call('photo', { model, ffmpeg: await this.#workspace.ffmpeg(), file }));
    }
    const frames = spansOf(library.database, store, like.videoId).flatMap(({ firstRow, times }) =>
      Array.from(times, (time, at) => ({ time, row: firstRow + at })),
    );
    const showing = frames.findLast(({ time }) => time <= like.time + TOLERANCE) ?? frames[0];
    const stored = showing && library.logOf(store).read(showing.row, 1);
    const usable = stored?.damaged.length === 0 ? stored.vectors : undefined;
    if (usable && Math.abs(showing!.time - like.time) <= 2 * TOLERANCE) return usable;
    // A paused frame between two indexed ones is embedded now. Offline, the indexed one before it stands in.
    return embed(async () =>
      queries.call('frame', {
        model,
        ffmpeg: await this.#workspace.ffmpeg(),
        video: await locateVideo(library, like.videoId),
        time: like.time,
      }),
    ).catch((error: unknown) => usable ?? Promise.reject(error as Error));
  }

  async #cached(model: Model, what: string, embed: () => Promise<Embedded>): Promise<Embedded> {
    const key = `${model.key} ${model.folder} ${what}`;
    return remember(this.#embedded, key, this.#embedded.get(key) ?? (await despiteDeaths(embed)), KEPT.vectors);
  }
}
