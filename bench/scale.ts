// How the product's own index workers cope as a library grows: the made stream goes through a vector log into shards.
import { join } from 'node:path';
import { mean } from 'd3-array';
import { ShardSet } from '../core/engine/graph/shard-set.ts';
import type { ShardQuery } from '../core/engine/graph/shard.ts';
import { spawnChildProcess } from '../core/engine/processes/spawn.ts';
import { toFloat16, VectorLog } from '../core/library/vector-log.ts';
import { inScratchFolder } from './cache.ts';
import { timed } from './contender.ts';
import { log } from './log.ts';
import { childrenOf, commandOf, residentBytes } from './processes.ts';
import { BATCH } from './protocol.ts';
import { denseFrames, takeFrames } from './streams/dense.ts';
import { rowOf, spreadRows, type Vectors } from './streams/stream.ts';
import { K } from './streams/truth.ts';

const SIZES = [1e5, 1e6, 3e6, 1e7];
const QUERIES = 40;

type Ask = (vector: Float32Array, method: ShardQuery['method']) => Promise<{ score: number }[]>;

/** A scan of the codes is the truth here, as brute force over ten million rows would take minutes a query. */
async function compareWithScan(
  ask: Ask,
  queries: Float32Array[],
  method: ShardQuery['method'],
): Promise<{ recall: number; graphMs: number; scanMs: number }> {
  const rows = [];
  for (const query of queries) {
    const [graph, scan] = [await timed(() => ask(query, method)), await timed(() => ask(query, 'scan'))];
    const found = graph.result.filter(({ score }) => score >= scan.result.at(-1)!.score - 1e-6).length;
    rows.push({ recall: found / K, graphMs: 1000 * graph.seconds, scanMs: 1000 * scan.seconds });
  }
  return {
    recall: mean(rows, (row) => row.recall)!,
    graphMs: mean(rows, (row) => row.graphMs)!,
    scanMs: mean(rows, (row) => row.scanMs)!,
  };
}

export function measureScale(keyframes: Vectors, text: Vectors, frames: number, threads: number): Promise<object[]> {
  return inScratchFolder(async (folder) => {
    const { dimension } = keyframes;
    const logPath = join(folder, 'vectors.log');
    const vectorLog = new VectorLog(logPath, dimension, 'write');
    const stream = denseFrames(keyframes);
    const results = [];
    let [rows, insertSeconds] = [0, 0];
    const open = (): ShardSet =>
      new ShardSet({
        spawn: spawnChildProcess,
        logPath,
        tag: 'scale',
        dimension,
        threads,
        fresh: false,
        onNews: (news) => 'inserted' in news && (insertSeconds += news.inserted.seconds),
      });
    let shards = open();
    const textQueries = Array.from({ length: QUERIES }, (_, row) => rowOf(spreadRows(text, QUERIES), row % text.count));

    for (const size of [...SIZES.filter((smaller) => smaller < frames), frames]) {
      const before = rows;
      insertSeconds = 0;
      while (rows < size) {
        const count = Math.min(BATCH, size - rows);
        vectorLog.write(rows, toFloat16(takeFrames(stream, dimension, count).values));
        rows += count;
        // Now and then, so that one shard inserts at a time and has the cores to itself.
        if (rows % (20 * BATCH) === 0 || rows === size) await shards.follow({ rows, removed: [], settings: {} });
      }
      const insertsPerSecond = (rows - before) / insertSeconds;
      const contents = { rows, removed: [], settings: {} };
      await shards.save(contents);
      await shards.close();
      shards = open();
      const startUp = await timed(() => shards.follow(contents));
      const ask: Ask = (vector, method) => shards.nearest(contents, { vector, k: K, method });
      const frameQueries = Array.from(
        { length: QUERIES },
        (_, at) => vectorLog.read(Math.floor(((at + 0.5) * rows) / QUERIES), 1).vectors,
      );
      const [frame, words] = [
        await compareWithScan(ask, frameQueries, 'search'),
        await compareWithScan(ask, textQueries, 'explore'),
      ];
      const workers = childrenOf(process.pid).filter((pid) => commandOf(pid).includes('reelseek-index'));
      const figures = {
        frames: rows,
        shards: workers.length,
        insertsPerSecond,
        startUpSeconds: startUp.seconds,
        residentBytesPerFrame: residentBytes(workers) / rows,
      };
      results.push({
        ...figures,
        frameRecall: frame.recall,
        frameMs: frame.graphMs,
        textRecallGraph: words.recall,
        textGraphMs: words.graphMs,
        textAutoMs: words.scanMs,
      });
      log('Scale:', results.at(-1));
    }
    await shards.close();
    vectorLog.close();
    return results;
  });
}
