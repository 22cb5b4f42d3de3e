// What the error that an eight-bit tower is allowed would do to a set's picture vectors.
import { randomLcg, randomNormal } from 'd3-random';
import { dot } from '../../core/base/dot.ts';
import { REQUIRED } from '../../core/embedding/eight-bit/agreement.ts';
import { plus, unit } from '../../core/search/vectors.ts';
import type { RelevanceSet } from './sets.ts';

/** One picture in this many is as far off as any may be. The rest share what the mean leaves. */
const WORST_EVERY = 10;
const USUAL_COSINE = (WORST_EVERY * REQUIRED.mean - REQUIRED.least) / (WORST_EVERY - 1);

/** Turns each picture's vector in a random direction, so that the mean and the least cosine are at their limits. */
export function withAllowedNoise(set: RelevanceSet): RelevanceSet {
  const normal = randomNormal.source(randomLcg(1))();
  const turned = (vector: Float32Array, row: number): Float32Array => {
    const cosine = row % WORST_EVERY === 0 ? REQUIRED.least : USUAL_COSINE;
    const random = vector.map(() => normal());
    const across = unit(plus(random, vector, -dot(random, vector)));
    return unit(plus(vector, across, Math.tan(Math.acos(cosine))));
  };
  const captions = set.captions && { ...set.captions, pictures: set.captions.pictures.map(turned) };
  return { ...set, pictures: set.pictures.map(turned), captions };
}
