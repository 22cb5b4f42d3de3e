// How the product's own index workers cope as a library grows: a made stream goes through a vector log into shards.
import { join } from 'node:path';
import { mean } from 'd3-array';
import { type Contents, ShardSet, type ShardSetOptions } from '../core/engine/graph/shard-set.ts';
import type { ShardQuery } from '../core/engine/graph/shard.ts';
import { spawnChildProcess } from '../core/engine/processes/spawn.ts';
import type { Hit } from '../core/index/index.ts';
import { VectorLog } from '../core/library/vector-log.ts';
import { inScratchFolder } from './cache.ts';
import { timed } from './contender.ts';
import { log } from './log.ts';
import { childrenOf, commandOf, residentBytes } from './processes.ts';
import { BATCH } from './protocol.ts';
import { denseFrames, takeFrames } from './streams/dense.ts';
import { mirrored } from './streams/mirrored.ts';
import { meanOf, normalise, rowOf, spreadRows, type Vectors } from './streams/stream.ts';
import { K } from './streams/truth.ts';

type Approach = Omit<ShardQuery, 'vector' | 'k'>;
type Answers = { hits: Hit[][]; ms: number };

const SIZES = [1e5, 1e6, 1e7];
const QUERIES = { frames: 500, text: 100, timedOnly: 30 };
const SCAN: Approach = { method: 'scan' };
const FOR_FRAMES: Record<string, Approach> = {
  'ef 128': { method: 'search' },
  'recall 0.97': { method: 'search', recall: 0.97 },
};
const FOR_TEXT: Record<string, Approach> = { auto: { method: 'scan', recall: 0.995 } };

/** `toFloat16` for numbers from −1 to 1, which is several times as quick. Scaling moves the exponent into a float16's place. */
function halvesOf(values: Float32Array): Uint8Array {
  const scaled = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) scaled[at] = values[at]! * 2 ** -112;
  const words = new Int32Array(scaled.buffer);
  const halves = new Uint16Array(values.length);
  for (let at = 0; at < words.length; at++)
    halves[at] = ((words[at]! >>> 16) & 0x8000) | ((words[at]! + 0x1000) >>> 13);
  return new Uint8Array(halves.buffer);
}

async function answers(
  shards: ShardSet,
  contents: Contents,
  queries: Float32Array[],
  approach: Approach,
): Promise<Answers> {
  const hits: Hit[][] = [];
  const { seconds } = await timed(async () => {
    for (const vector of queries) hits.push(await shards.nearest(contents, { vector, k: K, ...approach }));
  });
  return { hits, ms: (1000 * seconds) / queries.length };
}

/** A scan of the codes, ranked again, is the truth here: brute force over ten million rows takes many seconds a query. */
async function compareWithScan(
  ask: (approach: Approach) => Promise<Answers>,
  approaches: Record<string, Approach>,
): Promise<Record<string, { recall?: number; ms: number }>> {
  const truth = await ask(SCAN);
  const figures: Record<string, { recall?: number; ms: number }> = { scan: { ms: truth.ms } };
  for (const [name, approach] of Object.entries(approaches)) {
    const { hits, ms } = await ask(approach);
    const found = hits.map((list, at) => list.filter(({ score }) => score >= truth.hits[at]!.at(-1)!.score - 1e-6));
    figures[name] = { recall: mean(found, ({ length }) => length / K), ms };
  }
  return figures;
}

/** Some of the text vectors as they are, and the same less the mean of all, which is nearer to what the app asks. */
function textQueries(text: Vectors): Record<'plain' | 'centred', Float32Array[]> {
  const [some, centre] = [spreadRows(text, QUERIES.text), meanOf(text)];
  const plain = Array.from({ length: some.count }, (_, row) => rowOf(some, row).slice());
  const centred = plain.map((query) => query.map((x, i) => x - centre[i]!));
  centred.forEach(normalise);
  return { plain, centred };
}

async function timeScan(shards: ShardSet, contents: Contents, text: Vectors): Promise<number> {
  await shards.follow(contents);
  const some = textQueries(text).plain.slice(0, QUERIES.timedOnly);
  await answers(shards, contents, some.slice(0, 5), SCAN);
  return (await answers(shards, contents, some, SCAN)).ms;
}

/** What new workers do with the snapshots. A draft is asked for as they start to load. */
async function measureQueries(
  shards: ShardSet,
  contents: Contents,
  vectorLog: VectorLog,
  text: Vectors,
): Promise<object> {
  const { plain, centred } = textQueries(text);
  const [startUp, firstDraft] = await Promise.all([
    timed(() => shards.follow(contents)),
    timed(() => answers(shards, contents, plain.slice(0, 1), { method: 'search', draft: true })),
  ]);
  const frames = Array.from(
    { length: QUERIES.frames },
    (_, at) => vectorLog.read(Math.floor(((at + 0.5) * contents.rows) / QUERIES.frames), 1).vectors,
  );
  const compare = (queries: Float32Array[], approaches: Record<string, Approach>): Promise<object> =>
    compareWithScan((approach) => answers(shards, contents, queries, approach), approaches);
  const workers = childrenOf(process.pid).filter((pid) => commandOf(pid).includes('reelseek-index'));
  return {
    shards: workers.length,
    firstDraftSeconds: firstDraft.seconds,
    startUpSeconds: startUp.seconds,
    frameQueries: await compare(frames, FOR_FRAMES),
    text: await compare(plain, FOR_TEXT),
    centredText: await compare(centred, FOR_TEXT),
    residentBytesPerFrame: residentBytes(workers) / contents.rows,
  };
}

export function measureScale(
  keyframes: Vectors,
  queries: Vectors,
  frames: number,
  threads: number,
  made: 'dense' | 'mirrored' = 'dense',
): Promise<object[]> {
  return inScratchFolder(async (folder) => {
    const { dimension } = keyframes;
    const logPath = join(folder, 'vectors.log');
    const vectorLog = new VectorLog(logPath, dimension, 'write');
    const { frames: stream, queries: text } =
      made === 'dense' ? { frames: denseFrames(keyframes), queries } : mirrored(keyframes, queries);
    const withShards = async <Result>(
      options: Partial<ShardSetOptions>,
      work: (shards: ShardSet) => Promise<Result>,
    ): Promise<Result> => {
      const usual = { spawn: spawnChildProcess, logPath, tag: 'scale', dimension, threads, fresh: false, onNews() {} };
      const shards = new ShardSet({ ...usual, ...options });
      return work(shards).finally(() => shards.close());
    };
    const results = [];
    let rows = 0;

    for (const size of [...SIZES.filter((smaller) => smaller < frames), frames]) {
      const added = size - rows;
      for (; rows < size; rows = Math.min(size, rows + BATCH))
        vectorLog.write(rows, halvesOf(takeFrames(stream, dimension, Math.min(BATCH, size - rows)).values));
      const contents = { rows, removed: [], settings: {} };
      const built = await withShards({}, (shards) => timed(() => shards.save(contents)));
      const scanAlone = (options: Partial<ShardSetOptions>): Promise<number> =>
        withShards({ ...options, threads: 1 }, (shards) => timeScan(shards, contents, text));
      const onOneThread = {
        byteScanMs: await scanAlone({ bits: 8, fresh: true }),
        halfByteScanMs: await scanAlone({}),
      };
      const asked = await withShards({}, (shards) => measureQueries(shards, contents, vectorLog, text));
      results.push({ frames: rows, builtPerSecond: added / built.seconds, ...asked, ...onOneThread });
      log(`Scale: ${JSON.stringify(results.at(-1))}`);
    }
    vectorLog.close();
    return results;
  });
}
