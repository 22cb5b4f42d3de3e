import { ReelseekError } from '../base/errors.ts';
import type { IdRange } from '../base/id-ranges.ts';
import { audit, type Audit, linkFaults, listReader } from './audit.ts';
import { Crew } from './crew.ts';
import { growFor, newGraph, requireInteger, storedBytes } from './graph-memory.ts';
import type { Hit } from './hits.ts';
import { bestKernel, type KernelName, type SharedGraph } from './kernel.ts';
import { shardCapacity, STAGING_ROWS } from './layout.ts';
import { Searcher, type SearchOptions } from './searcher.ts';
import { segmentStarts, shareOut } from './segments.ts';
import { checkedSettings, DEFAULT_SETTINGS, type IndexSettings } from './settings.ts';
import { damagedSnapshot, readSnapshot, writeSnapshot } from './snapshot.ts';
import { newTrace, type Trace } from './trace.ts';

export interface OpenOptions {
  /** Threads that insert, the caller's included. With one, the graph is the same every time. */
  threads?: number;
  settings?: Partial<IndexSettings>;
  kernel?: KernelName;
}

export interface CreateOptions extends OpenOptions {
  dimension: number;
  /** M. */
  degree?: number;
  /** At most `shardCapacity(dimension)`, which is the default. */
  capacity?: number;
}

export interface Inserted {
  firstId: number;
  count: number;
  trace: Trace;
}

const ROWS_PER_PIECE = 64;

function pieces(rows: number): number[] {
  return Array.from({ length: Math.ceil(rows / ROWS_PER_PIECE) }, (_, piece) => piece * ROWS_PER_PIECE);
}

/** An HNSW graph over a stream of vectors, built with Slipstream. It compares by cosine, and ids count up from 0. */
export class StreamIndex {
  readonly #graph: SharedGraph;
  readonly #crew: Crew;
  readonly #searcher: Searcher;
  #settings: IndexSettings;
  #size: number;
  #saving = false;

  private constructor(graph: SharedGraph, crew: Crew, settings: IndexSettings, size: number) {
    this.#graph = graph;
    this.#crew = crew;
    this.#searcher = new Searcher(graph, crew.kernel);
    this.#settings = settings;
    this.#size = size;
  }

  static async create(options: CreateOptions): Promise<StreamIndex> {
    const { dimension, degree = 16, capacity = shardCapacity(dimension), threads = 1, kernel = bestKernel() } = options;
    return StreamIndex.#start(newGraph({ dimension, degree, capacity }, threads, kernel), 0, options);
  }

  /** Fails with the code `snapshot-unusable` if the file is damaged or was saved with another `tag`. */
  static async load(path: string, options: OpenOptions & { tag?: string } = {}): Promise<StreamIndex> {
    const { threads = 1, kernel = bestKernel(), tag = '' } = options;
    let graph!: SharedGraph;
    let size = 0;
    await readSnapshot(path, (description) => {
      if (description.tag !== tag) throw damagedSnapshot(path, 'it was built from other vectors');
      graph = newGraph(description, threads, kernel);
      size = Math.min(description.size, description.capacity);
      growFor(graph, size);
      return storedBytes(graph, size);
    });
    const [fault] = linkFaults(graph, size);
    if (fault) throw damagedSnapshot(path, fault.slice(0, -1));
    return StreamIndex.#start(graph, size, options);
  }

  static async #start(graph: SharedGraph, size: number, { threads = 1, settings }: OpenOptions): Promise<StreamIndex> {
    const checked = checkedSettings({ ...DEFAULT_SETTINGS, ...settings });
    return new StreamIndex(graph, await Crew.start(graph, threads), checked, size);
  }

  /** Frames inserted, removed ones included. */
  get size(): number {
    return this.#size;
  }

  get settings(): IndexSettings {
    return { ...this.#settings };
  }

  /** What the codes and the graph take, in memory and in a snapshot. */
  get bytes(): number {
    return storedBytes(this.#graph, this.#size).reduce((sum, region) => sum + region.length, 0);
  }

  /** Computed by all searches so far. A scan computes one for each frame. */
  get searchDistances(): number {
    return this.#searcher.distances;
  }

  /** Takes effect from the next batch. */
  configure(settings: Partial<IndexSettings>): void {
    this.#settings = checkedSettings({ ...this.#settings, ...settings });
  }

  /** Inserts one batch: vectors end to end, in the order of the stream. A batch with a bad vector changes nothing. */
  insert(vectors: Float32Array): Inserted {
    this.#requireNotSaving();
    const count = this.#encode(vectors);
    const batch = { firstId: this.#size, settings: this.#settings, trace: newTrace(count) };
    if (count > 0) {
      this.#crew.run({ kind: 'steps', ...batch }, pieces(count), count);
      const segments = segmentStarts(batch.trace.step, batch.settings.fallbackRatio);
      this.#crew.run({ kind: 'insert', ...batch }, shareOut(segments, count, this.#crew.threads), count);
      this.#size += count;
    }
    return { firstId: batch.firstId, count, trace: batch.trace };
  }

  /** Hides frames from searches, which still pass through them. To get their space back, build a new index. */
  remove(ranges: readonly IdRange[]): void {
    this.#requireNotSaving();
    this.#searcher.remove(ranges, this.#size);
  }

  /** HNSW's search with a beam of `ef`, for a query that resembles the frames. */
  search(query: Float32Array, options: SearchOptions & { ef?: number }): Hit[] {
    return this.#searcher.search(query, this.#size, options, options.ef ?? 128);
  }

  /** A graph search for a query that is far from all frames, as text is. It costs `share` of a scan's distances. */
  explore(query: Float32Array, options: SearchOptions & { share?: number }): Hit[] {
    return this.#searcher.explore(query, this.#size, options, options.share);
  }

  /** Compares the query with every frame's code. */
  scan(query: Float32Array, options: SearchOptions): Hit[] {
    return this.#searcher.scan(query, this.#size, options);
  }

  /** A node's stored links in layer 0. */
  neighboursOf(id: number): number[] {
    requireInteger('id', id, 0, this.#size - 1);
    return [...(listReader(this.#graph)(id, 0) ?? [])];
  }

  audit(): Audit {
    const [query, k] = [new Float32Array(this.#graph.layout.dimension).fill(1), Math.max(1, this.#size)];
    const unreachable = this.scan(query, { k }).length - this.search(query, { k }).length;
    return { ...audit(this.#graph, this.#size), unreachable };
  }

  /** Replaces the file atomically. Until it settles the index can be searched and not changed. */
  async save(path: string, { tag = '' }: { tag?: string } = {}): Promise<void> {
    this.#requireNotSaving();
    const { dimension, degree, capacity } = this.#graph.layout;
    const description = { tag, dimension, degree, capacity, size: this.#size };
    this.#saving = true;
    try {
      await writeSnapshot(path, description, storedBytes(this.#graph, this.#size));
    } finally {
      this.#saving = false;
    }
  }

  /** Ends the helper threads. */
  close(): Promise<void> {
    return this.#crew.close();
  }

  #requireNotSaving(): void {
    if (this.#saving) throw new ReelseekError('invalid', 'The index is being saved. Await save() before changing it.');
  }

  /** Writes the codes past the last node, where nothing reads them yet. Returns how many there are. */
  #encode(vectors: Float32Array): number {
    const { memory, layout } = this.#graph;
    const { dimension, capacity, staging } = layout;
    const count = vectors.length / dimension;
    if (!Number.isInteger(count)) {
      throw new ReelseekError('invalid', `${vectors.length} numbers are not whole vectors of ${dimension} dimensions.`);
    }
    if (this.#size + count > capacity) {
      throw new ReelseekError('index-full', `One index holds ${capacity} frames. Put the rest in another.`);
    }
    growFor(this.#graph, this.#size + count);
    const staged = new Float32Array(memory.buffer, staging);
    for (let row = 0; row < count; row += STAGING_ROWS) {
      const rows = Math.min(STAGING_ROWS, count - row);
      const job = { kind: 'encode', source: staging, dimension, firstId: this.#size + row } as const;
      this.#crew.run(job, pieces(rows), rows, (start, end) =>
        staged.set(vectors.subarray((row + start) * dimension, (row + end) * dimension), start * dimension),
      );
    }
    const bad = new Float32Array(memory.buffer, layout.scales + 4 * this.#size, count).indexOf(0);
    if (bad >= 0) throw new ReelseekError('invalid', `Vector ${bad} of the batch is zero or not finite.`);
    return count;
  }
}
