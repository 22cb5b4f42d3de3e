// Reelseek against each peer's fastest setting that still reaches the recall.
import { cross, median } from 'd3-array';
import { messageOf } from '../../core/base/errors.ts';
import { type IndexSettings, PRESETS, summarise, type TraceSummary } from '../../core/index/index.ts';
import type { GraphSetting, Opener } from '../contender.ts';
import { log } from '../log.ts';
import { ours, oursAsInTheApp } from '../ours.ts';
import { type Run, runProtocol, type Workload } from '../protocol.ts';
import { buildPeer, type PeerName, PEERS } from './build.ts';
import { type PeerIndex, startPeer } from './peer-process.ts';

const TARGET_RECALL = 0.95;
const REFERENCE: GraphSetting = { M: 16, efC: 200 };
const DEGREES = [8, 12, 16, 24];
const WIDTHS = [16, 24, 32, 40, 48, 64, 80, 100, 128, 160, 200];
const COLD_WIDTHS = { bottom: [4, 6, 8, 10, 12, 14, 16, 20, 24, 32, 48, 100, 200], upper: [16, 32] };
/** Ways to narrow the default, and the recall that they must keep on one thread, as two lose a little. */
const NARROWER = { beamShare: [0.375, 0.5], upperWidth: [16, 32], followWithin: [0.7, 0.9], recall: 0.955 };
const ROUNDS = 5;
/** These runs take under a second each, so they need more rounds to settle. */
const OWN_ROUNDS = 9;

export type Programs = Map<PeerName, string>;
type Entry = Run & GraphSetting & { peer: PeerName };

/** hnswlib is the yardstick and must build. Another peer that does not is named in the result. */
export async function buildPeers(): Promise<{ programs: Programs; missing: PeerName[] }> {
  const programs: Programs = new Map();
  const missing: PeerName[] = [];
  for (const name of Object.keys(PEERS) as PeerName[]) {
    try {
      programs.set(name, await buildPeer(name));
    } catch (error) {
      if (name === 'hnswlib') throw error;
      log(`${name} is left out: it did not build (Faiss needs libfaiss-dev). ${messageOf(error).slice(-300)}`);
      missing.push(name);
    }
  }
  return { programs, missing };
}

export function peer(program: string, setting: GraphSetting): Opener<PeerIndex> {
  return (shape) => Promise.resolve(startPeer(program, shape, setting));
}

/** For each M, it bisects for the narrowest efC that reaches the recall and is faster than the best found so far. */
async function fastestPeer(programs: Programs, workload: Workload, threads: number, best: Entry): Promise<Entry> {
  for (const [name, program] of programs) {
    for (const M of DEGREES) {
      for (let left = WIDTHS.filter((width) => width >= M); left.length > 0;) {
        const efC = left[(left.length - 1) >> 1]!;
        const patienceSeconds = best.insertSeconds;
        const run = await runProtocol(peer(program, { M, efC }), workload, { threads, patienceSeconds });
        log(`${workload.name}: ${name}, M ${M}, efC ${efC}`, {
          insertsPerSecond: run.insertsPerSecond,
          recall: run.recall,
        });
        const [faster, reached] = [run.insertSeconds <= patienceSeconds, run.recall >= TARGET_RECALL];
        if (faster && reached) best = { ...run, peer: name, M, efC };
        left = left.filter((width) => (faster && !reached ? width > efC : width < efC));
      }
    }
  }
  return best;
}

function countDistances(workload: Workload, settings: Partial<IndexSettings>): Promise<Run & TraceSummary> {
  return runProtocol(ours(settings), workload, { threads: 1, inspect: ({ traces }) => summarise(traces) });
}

/** Of our own plain HNSWs that reach a recall, the one that computes the fewest distances. */
async function bestColdStart(workload: Workload, recall: number): Promise<Partial<IndexSettings>> {
  let best = { settings: PRESETS.hnsw as Partial<IndexSettings>, distances: Infinity };
  for (const upperWidth of COLD_WIDTHS.upper) {
    for (const fallbackWidth of COLD_WIDTHS.bottom) {
      const settings = { warmStart: false, fallbackWidth, upperWidth };
      const run = await countDistances(workload, settings);
      if (run.distancesPerInsert >= best.distances) break;
      if (run.recall >= recall) best = { settings, distances: run.distancesPerInsert };
    }
  }
  return best.settings;
}

/** What the peers are allowed: of the settings that still reach the recall, the one that computes the fewest distances. */
async function ourFastest(workload: Workload): Promise<Partial<IndexSettings>> {
  let best = { settings: {}, distances: Infinity };
  const choices = cross(NARROWER.beamShare, NARROWER.upperWidth).flatMap(([beamShare, upperWidth]) =>
    NARROWER.followWithin.map((followWithin) => ({ beamShare, upperWidth, followWithin })),
  );
  for (const settings of choices) {
    const { recall, distancesPerInsert: distances } = await countDistances(workload, settings);
    if (recall >= NARROWER.recall && distances < best.distances) best = { settings, distances };
  }
  return best.settings;
}

/** Runs the contenders in turn, several times over, so that a slow spell of the machine falls on all of them. */
async function race<Name extends string>(
  entries: Record<Name, () => Promise<Run>>,
  rounds = ROUNDS,
): Promise<Record<Name, Run>> {
  const runs = new Map<string, Run[]>();
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries<() => Promise<Run>>(entries)) {
      runs.set(name, [...(runs.get(name) ?? []), await run()]);
    }
  }
  const middle = (list: Run[]): Run | undefined =>
    list.find((run) => run.insertsPerSecond === median(list, (other) => other.insertsPerSecond));
  return Object.fromEntries([...runs].map(([name, list]) => [name, middle(list)])) as Record<Name, Run>;
}

export async function comparePeers(programs: Programs, workload: Workload, threads: number): Promise<object> {
  const on =
    (open: Opener, count = threads) =>
    (): Promise<Run> =>
      runProtocol(open, workload, { threads: count });
  const reference = on(peer(programs.get('hnswlib')!, REFERENCE));
  const fastest = await fastestPeer(programs, workload, threads, {
    ...(await reference()),
    peer: 'hnswlib',
    ...REFERENCE,
  });
  const narrowed = await ourFastest(workload);
  const runs = await race({
    reelseek: on(ours()),
    asInTheApp: on(oursAsInTheApp()),
    ourFastest: on(ours(narrowed)),
    paperPreset: on(ours(PRESETS.paper)),
    ourPlainHnsw: on(ours(PRESETS.hnsw)),
    plainSimd: on(ours({}, 'plain')),
    hnswlib: reference,
    fastestPeer: on(peer(programs.get(fastest.peer)!, fastest)),
  });
  const cold = await bestColdStart(workload, (await on(ours(), 1)()).recall);
  const own = await race(
    { oneThread: on(ours(), 1), twoThreads: on(ours(), 2), coldStart: on(ours(cold), 2) },
    OWN_ROUNDS,
  );
  const speed = runs.reelseek.insertsPerSecond;
  return {
    overHnswlib: speed / runs.hnswlib.insertsPerSecond,
    overFastestPeer: speed / runs.fastestPeer.insertsPerSecond,
    overOurBestColdStart: own.twoThreads.insertsPerSecond / own.coldStart.insertsPerSecond,
    twoThreadsOverOne: own.twoThreads.insertsPerSecond / own.oneThread.insertsPerSecond,
    recall: runs.reelseek.recall,
    fastestPeer: `${fastest.peer}, M ${fastest.M}, efC ${fastest.efC}`,
    ourFastest: narrowed,
    ourBestColdStart: `efC ${cold.fallbackWidth}, ${cold.upperWidth} in the upper layers`,
    threads,
    runs: { ...runs, ...own },
  };
}
