import { existsSync, readFileSync } from 'node:fs';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { cacheKey, cachePath } from '../cache.ts';
import { rowOf, type Vectors } from './stream.ts';

type DotProducts = (query: number, rows: number, count: number, stride: number, scores: number) => void;

const PAGE_BYTES = 65_536;
const kernel = await compileKernel();

async function compileKernel(): Promise<WebAssembly.Module> {
  const source = readFileSync(new URL('dot-products.as', import.meta.url), 'utf8');
  const path = cachePath(`dot-products-${cacheKey(source)}.wasm`);
  if (!existsSync(path)) {
    const { compileString } = await import('assemblyscript/asc');
    const options = { optimizeLevel: 3, runtime: 'stub', importMemory: true, enable: ['simd'] };
    const { binary, error } = await compileString(source, options);
    if (!binary) throw new Error(`The float32 kernel did not compile: ${error?.message}`);
    await writeFileAtomically(path, binary);
  }
  return WebAssembly.compile(readFileSync(path));
}

/** Brute force over float32 rows in SIMD: the source of the truth, and the baseline that a search has to beat. */
export class FlatScan {
  readonly #heap: Float32Array;
  readonly #dotProducts: DotProducts;
  /** Floats a row, padded with zeros. The heap holds the query, then the rows, then their scores. */
  readonly #width: number;
  #count = 0;

  constructor(dimension: number, capacity: number) {
    this.#width = Math.ceil(dimension / 16) * 16;
    const memory = new WebAssembly.Memory({
      initial: Math.ceil(((this.#width + 1) * (capacity + 1) * 4) / PAGE_BYTES),
    });
    this.#heap = new Float32Array(memory.buffer);
    this.#dotProducts = new WebAssembly.Instance(kernel, { env: { memory } }).exports.dotProducts as DotProducts;
  }

  /** Replaces the rows. */
  load(rows: Vectors): void {
    this.#count = rows.count;
    for (let row = 0; row < rows.count; row++) {
      this.#heap.set(rowOf(rows, row), (row + 1) * this.#width);
      this.#heap.fill(0, (row + 1) * this.#width + rows.dimension, (row + 2) * this.#width);
    }
  }

  /** The cosine of every row to the query, valid until the next call. */
  scores(query: Float32Array): Float32Array {
    const start = (this.#count + 1) * this.#width;
    this.#heap.set(query);
    this.#dotProducts(0, this.#width * 4, this.#count, this.#width * 4, start * 4);
    return this.#heap.subarray(start, start + this.#count);
  }
}

/** Merges `scores` into `best`, which holds the highest so far in descending order. */
export function keepBest(best: Float32Array, scores: Float32Array): void {
  const last = best.length - 1;
  let bar = best[last]!;
  for (let i = 0; i < scores.length; i++) {
    const score = scores[i]!;
    if (score <= bar) continue;
    let place = last;
    for (; place > 0 && best[place - 1]! < score; place--) best[place] = best[place - 1]!;
    best[place] = score;
    bar = best[last]!;
  }
}
