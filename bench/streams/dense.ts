// A MADE stream: what embedding every frame might give, built around real keyframes. docs/benchmarks.md has the method.
import { randomLcg, randomLogNormal } from 'd3-random';
import { distance, normalise, rowOf, type Vectors } from './stream.ts';

/** Each keyframe stands for a run of frames of log-normal length: a median of two seconds at 25 frames a second. */
const RUN_LENGTH = { median: 50, sigma: 0.7 };
/** Some runs are almost still and some move fast: a log-normal factor on the wander and the flicker. */
const MOTION_SIGMA = 0.5;
/** Keyframes nearer than this, in L2, are one shot and the frames glide between them. Otherwise there is a cut. */
const SAME_SHOT = 0.45;
/** Slow movement within a shot: an AR(1) process. Sizes are shares of the distance between two unrelated frames. */
const WANDER = { size: 0.25, memory: 0.96 };
/** Noise that is new in every frame, as from the sensor and the codec. */
const FLICKER = 0.07;
/** Once the keyframes run out they are used again, each moved this far, so that no shot is ever repeated. */
const REUSE_SHIFT = 0.6;

/** The first `count` frames of the made stream. */
export function denseStream(keyframes: Vectors, count: number): Vectors {
  return takeFrames(denseFrames(keyframes), keyframes.dimension, count);
}

export function takeFrames(frames: Iterator<Float32Array, never>, dimension: number, count: number): Vectors {
  const values = new Float32Array(count * dimension);
  for (let row = 0; row < count; row++) values.set(frames.next().value, row * dimension);
  return { dimension, count, values };
}

/** The made stream, without end. The array that it yields is overwritten by the next frame. */
export function* denseFrames(keyframes: Vectors): Generator<Float32Array, never> {
  const { dimension, count } = keyframes;
  const random = randomLcg(1);
  const runLength = randomLogNormal.source(random)(Math.log(RUN_LENGTH.median), RUN_LENGTH.sigma);
  const runMotion = randomLogNormal.source(random)(0, MOTION_SIGMA);

  // Differences of real frames have the real covariance, which isotropic noise would not.
  const addNoise = (vector: Float32Array, keep: number, size: number): void => {
    const a = rowOf(keyframes, Math.floor(random() * count));
    const b = rowOf(keyframes, Math.floor(random() * count));
    for (let i = 0; i < dimension; i++) vector[i] = keep * vector[i]! + size * (a[i]! - b[i]!);
  };
  const anchorAt = (position: number): Float32Array => {
    const anchor = rowOf(keyframes, position % count).slice();
    if (position >= count) addNoise(anchor, 1, REUSE_SHIFT);
    normalise(anchor);
    return anchor;
  };

  const frame = new Float32Array(dimension);
  const wander = new Float32Array(dimension);
  let from = anchorAt(0);
  let cut = true;
  for (let position = 1; ; position++) {
    const next = anchorAt(position);
    const [length, motion] = [Math.ceil(runLength()), runMotion()];
    if (cut) addNoise(wander, 0, motion * WANDER.size);
    cut = distance(from, next) >= SAME_SHOT;
    for (let step = 0; step < length; step++) {
      const glide = cut ? 0 : step / length;
      addNoise(wander, WANDER.memory, motion * WANDER.size * Math.sqrt(1 - WANDER.memory ** 2));
      for (let i = 0; i < dimension; i++) frame[i] = from[i]! + glide * (next[i]! - from[i]!) + wander[i]!;
      addNoise(frame, 1, motion * FLICKER);
      normalise(frame);
      yield frame;
    }
    from = next;
  }
}
