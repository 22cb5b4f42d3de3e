// The index workers for one vector log: a shard for each million rows or so.
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { type IdRange, rangesWithin } from '../../base/id-ranges.ts';
import { bestFirst, type Hit, shardCapacity } from '../../index/index.ts';
import { despiteDeaths, Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { ShardWorker } from './shard-worker.ts';
import type { ShardNews, ShardQuery, ShardState } from './shard.ts';

export interface ShardSetOptions extends Pick<
  ShardState,
  'logPath' | 'tag' | 'dimension' | 'bits' | 'threads' | 'fresh'
> {
  spawn: Spawn;
  onNews: (news: ShardNews) => void;
  /** Rows in each shard. */
  capacity?: number;
  /** A worker that has had no call for this long ends, and loads its snapshot again for the next. */
  idleMs?: number;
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

/** Up to this many rows a scan is too quick to notice, so it reads every code whatever recall would do. */
const ALWAYS_SCANNED = 2_000_000;

interface Member {
  worker: Remote<ShardWorker>;
  /** Whether its process has the graph in memory. */
  loaded: boolean;
  /** The rows that it had when it was last asked to save. */
  savedRows?: number;
}

interface Part {
  member: Member;
  state: ShardState;
}

export class ShardSet {
  readonly tag: string;
  readonly #options: ShardSetOptions;
  readonly #members: Member[] = [];
  #closed = false;

  constructor(options: ShardSetOptions) {
    this.tag = options.tag;
    this.#options = options;
  }

  async follow(contents: Contents, insertsPerSecond?: number): Promise<void> {
    await inLanes(this.#partsOf(contents), async ({ member, state }) => {
      await despiteDeaths(() => member.worker.call('follow', { state, insertsPerSecond }, this.#options.onNews));
      member.loaded = true;
    });
  }

  async save(contents: Contents): Promise<void> {
    const unsaved = this.#partsOf(contents).filter(({ member, state }) => member.savedRows !== state.rows);
    await inLanes(unsaved, async ({ member, state }) => {
      await despiteDeaths(() => member.worker.call('save', state, this.#options.onNews));
      member.loaded = true;
      member.savedRows = state.rows;
    });
  }

  /** Each shard is told the score that the earlier ones have set, so that it need not look for anything below. */
  async nearest(contents: Contents, asked: ShardQuery): Promise<Hit[]> {
    const { k, method } = asked;
    const recall = method === 'scan' && contents.rows <= ALWAYS_SCANNED ? undefined : asked.recall;
    let best: Hit[] = [];
    let answered = 0;
    await inLanes(this.#partsFor(contents, asked), async ({ member, state }) => {
      // Against the best of n shards, one shard is owed an nth of the misses.
      const share = recall === undefined ? undefined : 1 - (1 - recall) / (answered + 1);
      const query = { ...asked, recall: share, floor: best[k - 1]?.score ?? asked.floor };
      const hits = await despiteDeaths(() => member.worker.call('nearest', { state, query }, this.#options.onNews));
      member.loaded ||= method !== 'exact';
      best = [...best, ...hits].sort(bestFirst).slice(0, k);
      answered++;
    });
    return best;
  }

  configure(settings: Contents['settings']): void {
    // A worker that misses this gets the settings with its next call.
    for (const { worker } of this.#members) worker.call('configure', settings).catch(() => {});
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#members.map(({ worker }) => worker.close()));
  }

  /** The shards that a query has to wait for. */
  #partsFor(contents: Contents, { within, draft }: ShardQuery): Part[] {
    const parts = this.#partsOf(contents).filter(
      ({ state: { firstRow, rows } }) => !within || rangesWithin(within, [firstRow, firstRow + rows]).length > 0,
    );
    if (!draft) return parts;
    const loaded = parts.filter(({ member }) => member.loaded);
    return loaded.length > 0 ? loaded : parts.slice(0, 1);
  }

  /** Newest first: that is the footage most likely to be wanted, and the last shard is the smallest. */
  #partsOf({ rows, removed, settings }: Contents): Part[] {
    const { logPath, dimension, bits, threads, fresh, capacity = shardCapacity(dimension) } = this.#options;
    return Array.from({ length: Math.ceil(rows / capacity) }, (_, shard) => {
      const member = (this.#members[shard] ??= this.#newMember());
      const firstRow = shard * capacity;
      const window: IdRange = [firstRow, Math.min(rows, firstRow + capacity)];
      const files = { logPath, snapshotPath: snapshotPath(logPath, shard), tag: snapshotTag(this.tag, firstRow) };
      const holding = { firstRow, rows: window[1] - firstRow, removed: rangesWithin(removed, window) };
      const building = { dimension, bits, threads, settings, fresh: fresh && member.savedRows === undefined };
      return { member, state: { ...files, ...holding, ...building } };
    }).toReversed();
  }

  #newMember(): Member {
    const { spawn, idleMs } = this.#options;
    const watched: Spawn = (entry) => {
      const started = spawn(entry, 'reelseek-index');
      started.onExit(() => (member.loaded = false));
      return started;
    };
    const member: Member = { worker: new Remote(watched, 'shard', { idleMs }), loaded: false };
    if (this.#closed) void member.worker.close();
    return member;
  }
}

/** In order, and no more at once than there are cores, so that the first ones finish early. */
async function inLanes(parts: Part[], work: (part: Part) => Promise<void>): Promise<void> {
  const waiting = parts.values();
  const lane = async (): Promise<void> => {
    for (const part of waiting) await work(part);
  };
  await Promise.all(parts.slice(0, availableParallelism()).map(lane));
}
