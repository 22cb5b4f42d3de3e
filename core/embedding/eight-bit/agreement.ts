// How close eight-bit vectors must be to float32's to share a library with them.
import { dot } from '../../base/dot.ts';

/** Of the cosines between two towers' vectors for the same pictures. */
export interface Agreement {
  mean: number;
  least: number;
}

export const REQUIRED: Agreement = { mean: 0.999, least: 0.995 };

/** One for each pair of rows. */
export function cosinesBetween(first: Float32Array, second: Float32Array, dimension: number): number[] {
  return Array.from({ length: first.length / dimension }, (_, row) =>
    dot(first.subarray(row * dimension, (row + 1) * dimension), second, row * dimension),
  );
}

export function agreementOf(cosines: readonly number[]): Agreement {
  return { mean: cosines.reduce((sum, cosine) => sum + cosine, 0) / cosines.length, least: Math.min(...cosines) };
}

export function meets(cosines: readonly number[], wanted: Agreement): boolean {
  const { mean, least } = agreementOf(cosines);
  return mean >= wanted.mean && least >= wanted.least;
}
