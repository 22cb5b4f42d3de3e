// The index workers for one vector log: a shard for each million rows or so, all working side by side.
import { dirname, join } from 'node:path';
import { type IdRange, rangesWithin } from '../../base/id-ranges.ts';
import { bestFirst, type Hit, shardCapacity } from '../../index/index.ts';
import { despiteDeaths, Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { IndexWorker } from '../workers/index.ts';
import type { ShardNews, ShardQuery, ShardState } from './shard.ts';

export interface ShardSetOptions extends Pick<ShardState, 'logPath' | 'tag' | 'dimension' | 'threads' | 'fresh'> {
  spawn: Spawn;
  onNews: (news: ShardNews) => void;
  /** Rows in each shard. */
  capacity?: number;
}

/** What the graph should hold. */
export interface Contents {
  rows: number;
  removed: IdRange[];
  settings: ShardState['settings'];
}

export function snapshotPath(logPath: string, shard: number): string {
  return join(dirname(logPath), `graph-${shard}.snapshot`);
}

export function snapshotTag(tag: string, firstRow: number): string {
  return `${tag}:${firstRow}`;
}

export class ShardSet {
  readonly tag: string;
  readonly #options: ShardSetOptions;
  readonly #workers: Remote<IndexWorker>[] = [];
  #closed = false;

  constructor(options: ShardSetOptions) {
    this.tag = options.tag;
    this.#options = options;
  }

  async follow(contents: Contents, insertsPerSecond?: number): Promise<void> {
    await this.#onEach(contents, (worker, state) =>
      worker.call('follow', { state, insertsPerSecond }, this.#options.onNews),
    );
  }

  async save(contents: Contents): Promise<void> {
    await this.#onEach(contents, (worker, state) => worker.call('save', state, this.#options.onNews));
  }

  async nearest(contents: Contents, query: ShardQuery): Promise<Hit[]> {
    const lists = await this.#onEach(contents, (worker, state) =>
      worker.call('nearest', { state, query }, this.#options.onNews),
    );
    return lists.flat().sort(bestFirst).slice(0, query.k);
  }

  configure(settings: Contents['settings']): void {
    // A worker that misses this gets the settings with its next call.
    for (const worker of this.#workers) worker.call('configure', settings).catch(() => {});
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#workers.map((worker) => worker.close()));
  }

  #onEach<Result>(
    { rows, removed, settings }: Contents,
    call: (worker: Remote<IndexWorker>, state: ShardState) => Promise<Result>,
  ): Promise<Result[]> {
    const { spawn, logPath, dimension, threads, fresh, capacity = shardCapacity(dimension) } = this.#options;
    const calls = Array.from({ length: Math.ceil(rows / capacity) }, (_, shard) => {
      const firstRow = shard * capacity;
      const window: IdRange = [firstRow, Math.min(rows, firstRow + capacity)];
      const files = { logPath, snapshotPath: snapshotPath(logPath, shard), tag: snapshotTag(this.tag, firstRow) };
      const state = {
        ...files,
        dimension,
        threads,
        fresh,
        settings,
        firstRow,
        rows: window[1] - firstRow,
        removed: rangesWithin(removed, window),
      };
      const worker = (this.#workers[shard] ??= new Remote(spawn, 'index'));
      if (this.#closed) void worker.close();
      return despiteDeaths(() => call(worker, state));
    });
    return Promise.all(calls);
  }
}
