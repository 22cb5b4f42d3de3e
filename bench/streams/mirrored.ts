// A MADE stream of keyframes, as long as is wanted, in which no frame is a copy of another or of a real one. Each pass
// over the real stream mirrors it about its mean along a random half of its principal axes. That keeps its covariance,
// its shots and the distances between them, and makes all of its content new.
import { randomLcg } from 'd3-random';
import { dot } from '../../core/base/dot.ts';
import { FlatScan } from './flat-scan.ts';
import { meanOf, normalise, rowOf, spreadRows, type Vectors } from './stream.ts';

/** The axes need not be exact, only near enough that mirroring leaves the covariance about as it was. */
const SAMPLE = 8192;
const ITERATIONS = 12;

/** Each of `rows`, as its dot products with all of `axes`. */
function projected(rows: Vectors, axes: Vectors): Vectors {
  const scan = new FlatScan(axes.dimension, axes.count);
  scan.load(axes);
  const values = new Float32Array(rows.count * axes.count);
  for (let row = 0; row < rows.count; row++) values.set(scan.scores(rowOf(rows, row)), row * axes.count);
  return { dimension: axes.count, count: rows.count, values };
}

/** Gram–Schmidt, in place. */
function orthonormalise(axes: Vectors): void {
  for (let row = 0; row < axes.count; row++) {
    const axis = rowOf(axes, row);
    for (let earlier = 0; earlier < row; earlier++) {
      const other = rowOf(axes, earlier);
      const along = dot(axis, other);
      for (let i = 0; i < axis.length; i++) axis[i]! -= along * other[i]!;
    }
    normalise(axis);
  }
}

/** By orthogonal iteration on a sample's covariance, to which a little is added so that it has full rank. */
function principalAxes(frames: Vectors): Vectors {
  const sample = spreadRows(frames, SAMPLE);
  const { dimension, count } = sample;
  const mean = meanOf(sample);
  const values = sample.values.map((_, at) => {
    const i = Math.floor(at / count);
    return sample.values[(at % count) * dimension + i]! - mean[i]!;
  });
  const columns = { dimension: count, count: dimension, values };
  const covariance = projected(columns, columns);
  for (let i = 0; i < dimension; i++) covariance.values[i * (dimension + 1)]! += (0.01 * count) / dimension;
  let axes: Vectors = { ...covariance, values: covariance.values.slice() };
  orthonormalise(axes);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    axes = projected(axes, covariance);
    orthonormalise(axes);
  }
  return axes;
}

/** The frames are in the coordinates of the axes, and so are the `queries` that come back. */
export function mirrored(
  keyframes: Vectors,
  queries: Vectors,
): { frames: Iterator<Float32Array, never>; queries: Vectors } {
  const axes = principalAxes(keyframes);
  return { frames: passesOver(projected(keyframes, axes)), queries: projected(queries, axes) };
}

/** The array that it yields is overwritten by the next frame. */
function* passesOver(keyframes: Vectors): Generator<Float32Array, never> {
  const random = randomLcg(1);
  const mean = meanOf(keyframes);
  const frame = new Float32Array(keyframes.dimension);
  for (;;) {
    const signs = mean.map(() => (random() < 0.5 ? -1 : 1));
    for (let row = 0; row < keyframes.count; row++) {
      const real = rowOf(keyframes, row);
      for (let i = 0; i < frame.length; i++) frame[i] = mean[i]! + signs[i]! * (real[i]! - mean[i]!);
      normalise(frame);
      yield frame;
    }
  }
}
