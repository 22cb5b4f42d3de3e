// Follows faces from frame to frame, so that a shot gives one appearance of each person in it and not one a second.
import type { Region } from '../../vision/cut-out.ts';
import { cloudOf, distance } from './likeness.ts';
import type { Appearance } from './appearance.ts';

/** A face in one frame. */
export interface Sighting {
  region: Region;
  vector: Int8Array;
  /** How well it can be recognised. At 0 it can only be followed: it is in profile, or too small. */
  clarity: number;
  /** Asked for only if this is the clearest so far. */
  describe(): Pick<Appearance, 'x' | 'y' | 'portrait'>;
}

interface Followed {
  latest: Sighting;
  appearance: Appearance;
}

/**
 * The greatest distance from a face to the one before it. After a cut a stranger is often in the same position, so the
 * position alone is never enough.
 */
const LIMIT = { samePosition: 0.3, elsewhere: 0.22 };
/** A face grows or shrinks no more than this from one frame to the next. */
const LEAST_SIZE_RATIO = 0.6;

function isSamePosition(a: Region, b: Region): boolean {
  const larger = Math.max(a.width, b.width);
  return Math.hypot(a.x - b.x, a.y - b.y) < larger && Math.min(a.width, b.width) > LEAST_SIZE_RATIO * larger;
}

/** The likeliest pairs first, and each face in one pair at most. */
function pairUp(followed: readonly Followed[], sightings: readonly Sighting[]): Map<Sighting, Followed> {
  const candidates = followed.flatMap((before) =>
    sightings.map((now) => ({ before, now, apart: distance(cloudOf(before.latest.vector), cloudOf(now.vector)) })),
  );
  const pairs = new Map<Sighting, Followed>();
  const taken = new Set<Followed>();
  for (const { before, now, apart } of candidates.toSorted((a, b) => a.apart - b.apart)) {
    const limit = isSamePosition(before.latest.region, now.region) ? LIMIT.samePosition : LIMIT.elsewhere;
    if (apart > limit || pairs.has(now) || taken.has(before)) continue;
    pairs.set(now, before);
    taken.add(before);
  }
  return pairs;
}

function appearanceOf({ region, vector, clarity, ...sighting }: Sighting, time: number): Appearance {
  return { start: time, last: time, end: time, time, pixels: region.width, clarity, vector, ...sighting.describe() };
}

/** `end` is where the frames end. A face that was never clear is left out. */
export async function followFaces(
  frames: AsyncIterable<{ time: number; sightings: Sighting[] }> | Iterable<{ time: number; sightings: Sighting[] }>,
  end: number,
): Promise<Appearance[]> {
  const appearances: Appearance[] = [];
  let followed: Followed[] = [];
  for await (const { time, sightings } of frames) {
    for (const { appearance } of followed) appearance.end = time;
    const pairs = pairUp(followed, sightings);
    followed = sightings.map((latest) => {
      const known = pairs.get(latest)?.appearance;
      const appearance = known ?? appearanceOf(latest, time);
      if (!known) appearances.push(appearance);
      else if (latest.clarity > known.clarity) Object.assign(known, appearanceOf(latest, time), { start: known.start });
      appearance.last = time;
      appearance.end = Math.max(end, time);
      return { latest, appearance };
    });
  }
  return appearances.filter(({ clarity }) => clarity > 0);
}
