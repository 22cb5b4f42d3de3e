// The search index of a library's active store. It follows the vector log, and can be rebuilt while it answers.
import { messageOf, ReelseekError } from '../../base/errors.ts';
import type { IdRange } from '../../base/id-ranges.ts';
import { type Throttled, throttled } from '../../base/throttle.ts';
import { DEFAULT_SETTINGS, type Hit } from '../../index/index.ts';
import type { Library } from '../../library/library.ts';
import { deadRows } from '../../library/spans.ts';
import type { Store } from '../../library/stores.ts';
import { type ControllerSettings, controllerSettingsSchema, type ControllerState } from '../contract/controller.ts';
import type { Spawn } from '../processes/spawn.ts';
import { ControllerMonitor } from './monitor.ts';
import { type Contents, ShardSet } from './shard-set.ts';
import type { ShardNews, ShardQuery } from './shard.ts';

export interface GraphOptions {
  library: Library;
  spawn: Spawn;
  threads: () => number;
  /** How long an index worker waits for a call before it ends, which gives back its memory. */
  idleMs?: number;
  onController: (state: ControllerState) => void;
  onDamage: (store: Store, rows: number[]) => void;
}

const EVENT_MS = 100;

export function controllerPart(settings: ControllerSettings): ControllerSettings {
  const { fallbackRatio, escalationThreshold, stepUp, stepDown, minWidth, maxWidth, initialWidth } = settings;
  return { fallbackRatio, escalationThreshold, stepUp, stepDown, minWidth, maxWidth, initialWidth };
}

export class Graph {
  readonly #options: GraphOptions;
  readonly #announce: Throttled;
  #shards: ShardSet | null = null;
  #rebuild: { shards: ShardSet; total: number } | null = null;
  #monitor = new ControllerMonitor();
  #announced = 0;
  #removed: { key: string; ranges: IdRange[] } | null = null;
  #closed = false;

  constructor(options: GraphOptions) {
    this.#options = options;
    this.#announce = throttled(() => {
      options.onController(this.state(this.#announced));
      this.#announced = this.#monitor.insertions;
    }, EVENT_MS);
  }

  get settings(): ControllerSettings {
    return (
      controllerSettingsSchema.safeParse(this.#options.library.setting('controller')).data ??
      controllerPart(DEFAULT_SETTINGS)
    );
  }

  /** Whether its workers have been started. */
  get inUse(): boolean {
    return this.#shards !== null;
  }

  /** With the kept insertions from `sequence` on. */
  state(sequence?: number): ControllerState {
    const rebuild = this.#rebuild && {
      done: Math.min(this.#monitor.insertions, this.#rebuild.total),
      total: this.#rebuild.total,
    };
    const fixed = {
      settings: this.settings,
      defaults: controllerPart(DEFAULT_SETTINGS),
      threads: this.#options.threads(),
    };
    return { ...fixed, rebuild, ...this.#monitor.measured(sequence) };
  }

  configure(settings: ControllerSettings): void {
    this.#options.library.saveSetting('controller', settings);
    for (const shards of [this.#shards, this.#rebuild?.shards]) shards?.configure(this.#indexSettings());
    this.#announce.request();
  }

  /** Call when spans have been deleted. */
  forgetRemoved(): void {
    this.#removed = null;
  }

  nearest(store: Store, query: ShardQuery): Promise<Hit[]> {
    return this.#shardsOf(store).nearest(this.#contents(store), query);
  }

  /** Inserts the rows that are new. A failure is left for the next search to meet and report. */
  follow(): void {
    const store = this.#options.library.active;
    if (store && !this.#closed)
      this.#shardsOf(store)
        .follow(this.#contents(store))
        .catch(() => {});
  }

  /** The snapshot only makes the next start quicker, so failing to write it, as on a full disk, is no error. */
  async save(): Promise<void> {
    const store = this.#options.library.active;
    if (store && !this.#closed)
      await this.#shardsOf(store)
        .save(this.#contents(store))
        .catch(() => {});
  }

  /** Settles when the new graph has taken over, or the rebuild has been cancelled. If it fails, the old one stays. */
  async rebuild(insertsPerSecond?: number): Promise<void> {
    const store = this.#options.library.active;
    void this.cancelRebuild();
    if (!store || this.#closed) return;
    const rebuild = { shards: this.#newShards(store, true), total: store.rows };
    this.#rebuild = rebuild;
    [this.#monitor, this.#announced] = [new ControllerMonitor(), 0];
    this.#announce.request();
    try {
      await rebuild.shards.follow(this.#contents(store), insertsPerSecond);
    } catch (error) {
      if (this.#rebuild !== rebuild) return;
      await this.cancelRebuild();
      const message = `Could not rebuild the search index, so the old one is still in use. ${messageOf(error)}`;
      throw new ReelseekError('rebuild-failed', message, { cause: error });
    }
    if (this.#rebuild !== rebuild) return;
    const old = this.#shards;
    [this.#shards, this.#rebuild] = [rebuild.shards, null];
    this.#announce.request();
    await old?.close();
    await this.save();
  }

  async cancelRebuild(): Promise<void> {
    const shards = this.#rebuild?.shards;
    this.#rebuild = null;
    this.#announce.request();
    await shards?.close();
  }

  /** Ends the workers, for when the store's files are about to go. The next use starts new ones. */
  async release(): Promise<void> {
    const shards = this.#shards;
    this.#shards = null;
    await Promise.all([shards?.close(), this.cancelRebuild()]);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#announce.cancel();
    await this.release();
  }

  /** The paper has ef_max at or below efC, so a fallback never searches less widely than a warm start. */
  #indexSettings(): Contents['settings'] {
    const { settings } = this;
    return { ...settings, fallbackWidth: Math.max(DEFAULT_SETTINGS.fallbackWidth, settings.maxWidth) };
  }

  #contents(store: Store): Contents {
    const { database } = this.#options.library;
    // `data_version` changes when another process writes.
    const key = `${store.uuid} ${database.column<number>('pragma data_version')[0]}`;
    if (this.#removed?.key !== key) this.#removed = { key, ranges: deadRows(database, store) };
    return { rows: store.rows, removed: this.#removed.ranges, settings: this.#indexSettings() };
  }

  #shardsOf(store: Store): ShardSet {
    if (this.#shards?.tag === store.uuid) return this.#shards;
    void this.#shards?.close();
    this.#shards = this.#newShards(store, false);
    if (this.#closed) void this.#shards.close();
    return this.#shards;
  }

  #newShards(store: Store, fresh: boolean): ShardSet {
    const { library, spawn, threads, idleMs, onDamage } = this.#options;
    const onNews = (news: ShardNews): void => {
      if ('damagedRows' in news) return onDamage(store, news.damagedRows);
      if (shards !== (this.#rebuild?.shards ?? this.#shards)) return;
      this.#monitor.record(news.inserted.firstRow, news.inserted.trace, news.inserted.seconds);
      this.#announce.request();
    };
    const shards = new ShardSet({
      spawn,
      logPath: library.logPath(store),
      tag: store.uuid,
      dimension: store.dimension,
      threads: threads(),
      fresh,
      idleMs,
      onNews,
    });
    return shards;
  }
}
