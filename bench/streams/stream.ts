import { dot } from '../../core/base/dot.ts';

/** Unit vectors, row by row. */
export interface Vectors {
  dimension: number;
  count: number;
  values: Float32Array;
}

export function rowOf({ values, dimension }: Vectors, row: number): Float32Array {
  return values.subarray(row * dimension, (row + 1) * dimension);
}

/** A view of the rows from `start` up to, and not including, `end`. */
export function rowsBetween({ values, dimension, count }: Vectors, start: number, end: number): Vectors {
  const last = Math.min(end, count);
  return { dimension, count: last - start, values: values.subarray(start * dimension, last * dimension) };
}

/** A copy of `count` evenly spaced rows, or of all when there are no more than that. */
export function spreadRows(vectors: Vectors, count: number): Vectors {
  const { dimension } = vectors;
  const taken = Math.min(count, vectors.count);
  const values = new Float32Array(taken * dimension);
  for (let row = 0; row < taken; row++) {
    values.set(rowOf(vectors, Math.floor(((row + 0.5) * vectors.count) / taken)), row * dimension);
  }
  return { dimension, count: taken, values };
}

/** The L2 distance between two unit vectors. */
export function distance(a: Float32Array, b: Float32Array): number {
  return Math.sqrt(Math.max(0, 2 - 2 * dot(a, b)));
}

export function normalise(vector: Float32Array): void {
  const scale = 1 / Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i]! *= scale;
}

export function meanOf({ dimension, count, values }: Vectors): Float64Array {
  const mean = new Float64Array(dimension);
  for (let at = 0; at < values.length; at++) mean[at % dimension]! += values[at]! / count;
  return mean;
}
