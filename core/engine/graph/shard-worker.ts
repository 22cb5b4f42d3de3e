// Holds one shard. Its threads insert a batch's segments in parallel, over memory that they share.
import { newQueue } from '../../base/queue.ts';
import { exactNearest, Shard, type ShardNews, type ShardQuery, type ShardState } from './shard.ts';

type Tell = (news: ShardNews) => void;

const inTurn = newQueue();
let shard: Shard | undefined;
let settings: ShardState['settings'] = {};

function whenLevel<Result>(
  state: ShardState,
  tell: Tell,
  work: (level: Shard) => Result,
  pace?: number,
): Promise<Awaited<Result>> {
  settings = state.settings;
  return inTurn(async (): Promise<Awaited<Result>> => {
    shard ??= await Shard.open(state);
    await shard.catchUp(state, tell, () => settings, pace);
    return await work(shard);
  });
}

export const shardMethods = {
  /** Takes effect with the next batch, also in the middle of a replay. */
  configure: (changed: ShardState['settings']): void => void (settings = changed),
  follow: ({ state, insertsPerSecond }: { state: ShardState; insertsPerSecond?: number }, tell: Tell) =>
    whenLevel(state, tell, () => {}, insertsPerSecond),
  save: (state: ShardState, tell: Tell) => whenLevel(state, tell, (level) => level.save(state)),
  nearest: ({ state, query }: { state: ShardState; query: ShardQuery }, tell: Tell) =>
    query.method === 'exact'
      ? exactNearest(state, query)
      : whenLevel(state, tell, (level) => level.nearest(state, query, tell)),
};

export type ShardWorker = typeof shardMethods;
