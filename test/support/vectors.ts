import { randomLcg, randomNormal } from 'd3-random';
import { StreamIndex } from '../../core/index/index.ts';
import { normalise } from '../../bench/streams/stream.ts';
import { dot } from '../../core/base/dot.ts';

export { dot };

export const row = (vectors, dimension, id) => vectors.subarray(id * dimension, (id + 1) * dimension);

/** Unit vectors that wander, with a jump now and then, and perhaps exact repeats. */
export function wanderingStream({ count, dimension, seed = 1, step = 0.25, shot = 40, repeats = 0 }) {
  const random = randomLcg(seed);
  const normal = randomNormal.source(random)();
  const vectors = new Float32Array(count * dimension);
  const current = new Float32Array(dimension);
  for (let id = 0; id < count; id++) {
    if (id === 0 || random() >= repeats) {
      const size = id === 0 || random() < 1 / shot ? 3 : step;
      current.forEach((x, at) => (current[at] = x + (size * normal()) / Math.sqrt(dimension)));
      normalise(current);
    }
    vectors.set(current, id * dimension);
  }
  return vectors;
}

/** The share of the true ten nearest among `hits`, judged by distance, since streams hold duplicates. */
export function recallOf(hits, query, vectors, allowed = (_id) => true) {
  const score = (id) => dot(query, row(vectors, query.length, id));
  const ids = Array.from({ length: vectors.length / query.length }, (_, id) => id).filter(allowed);
  const tenth = Float64Array.from(ids, score).sort().at(-10);
  return hits.slice(0, 10).filter(({ id }) => allowed(id) && score(id) >= tenth - 1e-6).length / 10;
}

/** An index of the vectors, inserted in batches. */
export async function builtFrom(vectors, options, batch = 1000) {
  const index = await StreamIndex.create(options);
  const length = batch * options.dimension;
  for (let at = 0; at < vectors.length; at += length) index.insert(vectors.subarray(at, at + length));
  return index;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
