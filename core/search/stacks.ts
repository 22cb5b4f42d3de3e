import { dot } from '../base/dot.ts';
import { addTo } from '../base/maps.ts';
import { mapInSlices } from '../base/slices.ts';
import type { FoundMoment } from './moments.ts';
import type { Scale } from './target.ts';

/**
 * For each moment, the index of the best one in its video that looks nearly the same. `moments` are best first, and
 * `scale` is the model's for likeness between pictures.
 */
export function stacksOf(
  moments: readonly FoundMoment[],
  vectorOf: (moment: FoundMoment) => Float32Array | undefined,
  scale: Scale,
): Promise<number[]> {
  const alike = (scale.floor + scale.strong) / 2;
  const byVideo = new Map<number, FoundMoment[]>();
  for (const moment of moments) addTo(byVideo, moment.videoId, moment);
  const topsByVideo = new Map<number, { index: number; vector: Float32Array }[]>();
  return mapInSlices(moments.entries(), ([index, moment]) => {
    const vector = byVideo.get(moment.videoId)!.length > 1 ? vectorOf(moment) : undefined;
    if (!vector) return index;
    const top = topsByVideo.get(moment.videoId)?.find((other) => dot(other.vector, vector) >= alike);
    if (!top) addTo(topsByVideo, moment.videoId, { index, vector });
    return top?.index ?? index;
  });
}
