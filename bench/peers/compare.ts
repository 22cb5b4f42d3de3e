// Reelseek against each peer's fastest setting that still reaches the recall.
import { median } from 'd3-array';
import { messageOf } from '../../core/base/errors.ts';
import { PRESETS } from '../../core/index/index.ts';
import type { GraphSetting, Opener } from '../contender.ts';
import { log } from '../log.ts';
import { ours } from '../ours.ts';
import { type Run, runProtocol, type Workload } from '../protocol.ts';
import { buildPeer, type PeerName, PEERS } from './build.ts';
import { type PeerIndex, startPeer } from './peer-process.ts';

const TARGET_RECALL = 0.95;
const REFERENCE: GraphSetting = { M: 16, efC: 200 };
const DEGREES = [8, 12, 16, 24];
const WIDTHS = [16, 24, 32, 40, 48, 64, 80, 100, 128, 160, 200];
const ROUNDS = 3;
/** These runs take under a second each, so they need more rounds to settle. */
const THREAD_ROUNDS = 15;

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

/** For each M, efC rises until the recall is reached, or until the peer is slower than the best found so far. */
async function fastestPeer(programs: Programs, workload: Workload, threads: number, best: Entry): Promise<Entry> {
  for (const [name, program] of programs) {
    for (const M of DEGREES) {
      for (const efC of WIDTHS.filter((width) => width >= M)) {
        const patienceSeconds = best.insertSeconds;
        const run = await runProtocol(peer(program, { M, efC }), workload, { threads, patienceSeconds });
        log(`${workload.name}: ${name}, M ${M}, efC ${efC}`, {
          insertsPerSecond: run.insertsPerSecond,
          recall: run.recall,
        });
        if (run.insertSeconds > patienceSeconds) break;
        if (run.recall < TARGET_RECALL) continue;
        best = { ...run, peer: name, M, efC };
        break;
      }
    }
  }
  return best;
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
  const runs = await race({
    reelseek: on(ours()),

    paperPreset: on(ours(PRESETS.paper)),
    ourPlainHnsw: on(ours(PRESETS.hnsw)),
    plainSimd: on(ours({}, 'plain')),
    hnswlib: reference,
    fastestPeer: on(peer(programs.get(fastest.peer)!, fastest)),
  });
  const { oneThread, twoThreads } = await race({ oneThread: on(ours(), 1), twoThreads: on(ours(), 2) }, THREAD_ROUNDS);
  const speed = runs.reelseek.insertsPerSecond;
  return {
    overHnswlib: speed / runs.hnswlib.insertsPerSecond,
    overFastestPeer: speed / runs.fastestPeer.insertsPerSecond,
    twoThreadsOverOne: twoThreads.insertsPerSecond / oneThread.insertsPerSecond,
    recall: runs.reelseek.recall,
    fastestPeer: `${fastest.peer}, M ${fastest.M}, efC ${fastest.efC}`,
    threads,
    runs: { ...runs, oneThread, twoThreads },
  };
}
