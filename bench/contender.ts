import type { Vectors } from './streams/stream.ts';

export interface Timing {
  seconds: number;
  /** Summed over threads. */
  cpuSeconds: number;
}

/** An index under test, ours or a peer's. Ids count from zero in the order of insertion. */
export interface OpenIndex {
  insert(batch: Vectors): Promise<Timing>;
  /** Up to `k` ids for each query, on one thread. */
  search(queries: Vectors, options: { k: number; ef: number }): Promise<{ answers: number[][]; seconds: number }>;
  close(): Promise<void>;
}

export interface IndexShape {
  dimension: number;
  capacity: number;
  threads: number;
}

export type Opener<Index extends OpenIndex = OpenIndex> = (shape: IndexShape) => Promise<Index>;

/** HNSW's two construction settings. */
export interface GraphSetting {
  M: number;
  efC: number;
}

export async function timed<T>(work: () => T | Promise<T>): Promise<Timing & { result: T }> {
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpuAtStart);
  return { result, seconds: (performance.now() - start) / 1000, cpuSeconds: (user + system) / 1e6 };
}
