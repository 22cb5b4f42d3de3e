// Has a model's eight-bit tower made before its first frames are embedded, and tells what became of it.
import { codeOf, messageOf } from '../../base/errors.ts';
import { cacheFolderOf, deleteTowersOf, readVerdict, type Verdict } from '../../embedding/eight-bit/cache.ts';
import { whyNotQuantisable } from '../../embedding/eight-bit/layers.ts';
import type { Model } from '../../embedding/model-folder.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { SAMPLE_FRAMES } from '../../pictures/sample-frames.ts';
import type { Spawn } from '../processes/spawn.ts';
import { withTaskWorker } from './task-worker.ts';

interface TowerTools {
  spawn: Spawn;
  signal: AbortSignal;
  ffmpeg: () => Promise<Ffmpeg>;
  onProgress: () => void;
}

/** A verdict, or why there is none. */
export type TowerState = Verdict | { outcome: 'unmade' | 'declined' } | { outcome: 'failed'; cause: string };

/** After this many failures, such as for a full disk, it is left until the library is next opened. */
const MOST_ATTEMPTS = 2;

const identityOf = ({ key, image }: Model): string => `${key} ${image.path}`;

function spreadOver<Item>(items: readonly Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, index) => items[Math.floor((index * items.length) / taken)]!);
}

export class EightBitTowers {
  /** From 0 to 1 while a tower is being made. */
  progress: number | null = null;
  readonly #tools: TowerTools;
  readonly #folders = new Map<string, Promise<string | null>>();
  readonly #failures = new Map<string, string[]>();
  #fullPrecisionCalls = 0;

  constructor(tools: TowerTools) {
    this.#tools = tools;
  }

  /** No span that starts during `work` is embedded in eight bits. */
  async inFullPrecision<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#fullPrecisionCalls++;
    try {
      return await work();
    } finally {
      this.#fullPrecisionCalls--;
    }
  }

  /** Where the model's accepted tower is, or null for float32. `footage` lists the videos to judge a new one on. */
  async folderFor(model: Model, footage: () => string[]): Promise<string | null> {
    if (this.#fullPrecisionCalls > 0) return null;
    const identity = identityOf(model);
    const folder =
      this.#folders.get(identity) ??
      this.#obtain(model, footage).catch((error: unknown) => this.#fail(identity, error));
    this.#folders.set(identity, folder);
    return folder;
  }

  async stateOf(model: Model): Promise<TowerState> {
    if (this.#fullPrecisionCalls > 0) return { outcome: 'declined' };
    const verdict = await this.#verdictOn(model, await cacheFolderOf(model));
    const cause = this.#failures.get(identityOf(model))?.at(-1);
    return verdict ?? (cause ? { outcome: 'failed', cause } : { outcome: 'unmade' });
  }

  async #verdictOn(model: Model, folder: string): Promise<Verdict | null> {
    const saved = await readVerdict(folder);
    const cause = saved ? null : whyNotQuantisable(model.image);
    return cause ? { outcome: 'unsupported', cause } : saved;
  }

  async #obtain(model: Model, footage: () => string[]): Promise<string | null> {
    const folder = await cacheFolderOf(model);
    const verdict = (await this.#verdictOn(model, folder)) ?? (await this.#make(model, folder, footage()));
    return verdict.outcome === 'accepted' ? folder : null;
  }

  async #make(model: Model, folder: string, footage: string[]): Promise<Verdict> {
    const { spawn, signal, ffmpeg, onProgress } = this.#tools;
    const show = (progress: number | null): void => {
      this.progress = progress;
      onProgress();
    };
    const task = { model, folder, ffmpeg: await ffmpeg(), paths: spreadOver(footage, SAMPLE_FRAMES) };
    await deleteTowersOf(model);
    show(0);
    return withTaskWorker(spawn, signal, (worker) => worker.call('makeTower', task, show)).finally(() => show(null));
  }

  /** Indexing goes on in float32. The worker's failure is in the log already. */
  #fail(identity: string, error: unknown): null {
    if (codeOf(error) === 'cancelled') throw error;
    const causes = [...(this.#failures.get(identity) ?? []), messageOf(error)];
    this.#failures.set(identity, causes);
    if (causes.length < MOST_ATTEMPTS) this.#folders.delete(identity);
    return null;
  }
}
