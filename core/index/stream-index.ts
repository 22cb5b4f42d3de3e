import { ReelseekError } from '../base/errors.ts';
import type { IdRange } from '../base/id-ranges.ts';
import { audit, type Audit, linkFaults, listReader } from './audit.ts';
import { cellFaults, Cells } from './cells.ts';
import { Crew } from './crew.ts';
import { encodeBatch } from './encoding.ts';
import { claimPages, growFor, newGraph, requireInteger, storedBytes } from './graph-memory.ts';
import type { Hit } from './hits.ts';
import { bestKernel, type KernelName, type SharedGraph } from './kernel.ts';
import { type Bits, shardCapacity } from './layout.ts';
import { Searcher, type SearchOptions } from './searcher.ts';
import { segmentStarts, shareOut } from './segments.ts';
import { checkedSettings, DEFAULT_SETTINGS, type IndexSettings } from './settings.ts';
import { damagedSnapshot, readSnapshot, writeSnapshot } from './snapshot.ts';
import { newTrace, type Trace } from './trace.ts';

export interface OpenOptions {
  /** Threads that insert and scan, the caller's included. With one, the graph is the same every time. */
  threads?: number;
  settings?: Partial<IndexSettings>;
  kernel?: KernelName;
}

export interface CreateOptions extends OpenOptions {
  dimension: number;
  /** 8 by default. With 4 a frame takes little over half the memory, and exact ranks need a search's `vectorOf`. */
  bits?: Bits;
  /** M. It is 16 by default, and 10 with 4 bits. */
  degree?: number;
  /** At most `shardCapacity(dimension)`, which is the default. */
  capacity?: number;
}

export interface Inserted {
  firstId: number;
  count: number;
  trace: Trace;
}

/** An HNSW graph over a stream of vectors, built with Slipstream. It compares by cosine, and ids count up from 0. */
export class StreamIndex {
  readonly #graph: SharedGraph;
  readonly #crew: Crew;
  readonly #cells: Cells;
  readonly #searcher: Searcher;
  #settings: IndexSettings;
  #size: number;
  #saving = false;

  private constructor(graph: SharedGraph, crew: Crew, settings: IndexSettings, size: number, cells: number) {
    this.#graph = graph;
    this.#crew = crew;
    this.#cells = new Cells(graph, crew.kernel, cells, size);
    this.#searcher = new Searcher(graph, crew, this.#cells);
    this.#settings = settings;
    this.#size = size;
  }

  static async create(options: CreateOptions): Promise<StreamIndex> {
    const { dimension, bits = 8, degree = bits === 4 ? 10 : 16, capacity = shardCapacity(dimension) } = options;
    const { threads = 1, kernel = bestKernel() } = options;
    return StreamIndex.#start(newGraph({ dimension, bits, degree, capacity }, threads, kernel), 0, 0, options);
  }

  /** Fails with the code `snapshot-unusable` if the file is damaged or was saved with another `tag`. */
  static async load(path: string, options: OpenOptions & { tag?: string } = {}): Promise<StreamIndex> {
    const { threads = 1, kernel = bestKernel(), tag = '' } = options;
    let graph!: SharedGraph;
    let size = 0;
    let cells = 0;
    await readSnapshot(path, (description) => {
      if (description.tag !== tag) throw damagedSnapshot(path, 'it was built from other vectors');
      graph = newGraph(description, threads, kernel);
      size = Math.min(description.size, description.capacity);
      cells = Math.min(description.cells, graph.layout.cells.most);
      growFor(graph, size);
      return storedBytes(graph, size, cells);
    });
    const [fault] = [...linkFaults(graph, size), ...cellFaults(graph, size, cells)];
    if (fault) throw damagedSnapshot(path, fault.slice(0, -1));
    return StreamIndex.#start(graph, size, cells, options);
  }

  static async #start(
    graph: SharedGraph,
    size: number,
    cells: number,
    { threads = 1, settings }: OpenOptions,
  ): Promise<StreamIndex> {
    const checked = checkedSettings({ ...DEFAULT_SETTINGS, ...settings });
    return new StreamIndex(graph, await Crew.start(graph, threads), checked, size, cells);
  }

  /** Frames inserted, removed ones included. */
  get size(): number {
    return this.#size;
  }

  get dimension(): number {
    return this.#graph.layout.dimension;
  }

  get settings(): IndexSettings {
    return { ...this.#settings };
  }

  /** What the codes, the graph and the cells take, in memory and in a snapshot. */
  get bytes(): number {
    const regions = storedBytes(this.#graph, this.#size, this.#cells.gather(this.#size));
    return regions.reduce((sum, region) => sum + region.length, 0);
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
    const values = vectors instanceof Float32Array ? vectors : Float32Array.from(vectors);
    const count = this.#makeRoom(values);
    const batch = { firstId: this.#size, settings: this.#settings, trace: newTrace(count) };
    if (count > 0) {
      encodeBatch(this.#graph, this.#crew, batch, values);
      const segments = segmentStarts(batch.trace.step, batch.settings.fallbackRatio);
      const chore = claimPages(this.#graph, this.#size + count, count);
      this.#crew.run({ kind: 'insert', ...batch }, shareOut(segments, count, this.#crew.threads), count, { chore });
      this.#size += count;
    }
    return { firstId: batch.firstId, count, trace: batch.trace };
  }

  /** Hides frames from searches, which still pass through them. To get their space back, build a new index. */
  remove(ranges: readonly IdRange[]): void {
    this.#requireNotSaving();
    this.#searcher.remove(ranges, this.#size);
  }

  /** Brings the cells up to date, which the next `explore`, `save` or search with a `recall` would otherwise do. */
  gather(): void {
    this.#cells.gather(this.#size);
  }

  /**
   * HNSW's search with a beam of `ef`, for a query that resembles the frames. With a `recall` it takes any query, and
   * goes on until it expects to have that share of the best `k`.
   */
  search(query: Float32Array, options: SearchOptions & { ef?: number; recall?: number }): Hit[] {
    if (options.recall !== undefined) return this.#searcher.searchTo(query, this.#size, options, options.recall);
    return this.#searcher.search(query, this.#size, options, options.ef ?? 128);
  }

  /** A search for a query that is far from all frames, as text is. It costs `share` of a scan's distances. */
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
    const links = audit(this.#graph, this.#size);
    const faults = [...links.faults, ...cellFaults(this.#graph, this.#size, this.#cells.gather(this.#size))];
    return { ...links, faults, unreachable };
  }

  /** Replaces the file atomically. Until it settles the index can be searched and not changed. */
  async save(path: string, { tag = '' }: { tag?: string } = {}): Promise<void> {
    this.#requireNotSaving();
    const { dimension, bits, degree, capacity } = this.#graph.layout;
    const cells = this.#cells.gather(this.#size);
    const description = { tag, dimension, bits, degree, capacity, size: this.#size, cells };
    this.#saving = true;
    try {
      await writeSnapshot(path, description, storedBytes(this.#graph, this.#size, cells));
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

  /** Makes room for a batch, and returns how many vectors it has. */
  #makeRoom({ length }: Float32Array): number {
    const { dimension, capacity } = this.#graph.layout;
    const count = length / dimension;
    if (!Number.isInteger(count)) {
      throw new ReelseekError('invalid', `${length} numbers are not whole vectors of ${dimension} dimensions.`);
    }
    if (this.#size + count > capacity) {
      throw new ReelseekError('index-full', `One index holds ${capacity} frames. Put the rest in another.`);
    }
    growFor(this.#graph, this.#size + count);
    return count;
  }
}
