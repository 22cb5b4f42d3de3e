// Face vectors of people who do not exist, for grouping at sizes for which no real faces are at hand.
import { randomLcg, randomNormal } from 'd3-random';
import type { Database } from '../../core/library/database.ts';
import { addTrackSpan, updateTrackProgress } from '../../core/library/tracks.ts';
import { faceVector, MOBILENET_WIDTH, WIDTH } from '../../core/tracks/people/likeness.ts';
import type { Appearance } from '../../core/tracks/people/appearance.ts';
import { peopleTrack } from '../../core/tracks/people/track.ts';

/** With so few traits, strangers come as close by chance as real ones do: 0.6 apart, give or take 0.09. */
const TRAITS = 48;
const TRAITS_PER_FEATURE = 6;
/** The share of a face's traits that is pose and light. One person's faces are then 0.12 to 0.33 apart. */
const NOISE = { least: 0.15, most: 0.45 };
const RESNET_SCALE = 0.047;

/** Returns a function that gives a new face of the person with this number. */
export function madeFaces(seed: number): (person: number) => Int8Array {
  const random = randomLcg(seed);
  const normal = randomNormal.source(random)();
  const draw = (length: number): Float32Array => Float32Array.from({ length }, () => normal());
  const sources = Array.from({ length: WIDTH * TRAITS_PER_FEATURE }, () => Math.floor(TRAITS * random()));
  const weights = draw(sources.length).map((weight) => Math.sign(weight) / Math.sqrt(TRAITS_PER_FEATURE));
  const people = new Map<number, Float32Array>();
  return (person) => {
    if (!people.has(person)) people.set(person, draw(TRAITS));
    const noise = NOISE.least + (NOISE.most - NOISE.least) * random();
    const traits = people.get(person)!.map((trait) => Math.sqrt(1 - noise) * trait + Math.sqrt(noise) * normal());
    const features = new Float32Array(WIDTH);
    for (let at = 0; at < sources.length; at++) features[at % WIDTH]! += weights[at]! * traits[sources[at]!]!;
    const mobileNet = features.subarray(0, MOBILENET_WIDTH).map((feature) => Math.max(0, feature + 0.1));
    return faceVector(
      mobileNet,
      features.subarray(MOBILENET_WIDTH).map((feature) => RESNET_SCALE * feature),
    );
  };
}

/** Stores the only span of a video, which is added if it is new. Each face has a second to itself, unless it says otherwise. */
export function storeFaces(
  database: Database,
  videoId: number,
  faces: readonly (Partial<Appearance> & Pick<Appearance, 'vector'>)[],
): void {
  const appearances = faces.map((face, at) => {
    const start = face.start ?? at;
    return {
      start,
      last: start,
      end: start + 1,
      time: start,
      x: 0.5,
      y: 0.5,
      pixels: 200,
      clarity: 1,
      portrait: new Uint8Array(8),
      ...face,
    };
  });
  database.transaction(() => {
    const video =
      'insert or ignore into videos (id, fingerprint, size, path, online, shot_at) values (?1, ?2, 1, ?2, 1, 0)';
    database.run(video, videoId, `${videoId}.mp4`);
    updateTrackProgress(database, 'people', videoId, { total: 1 });
    peopleTrack.store(database, { id: addTrackSpan(database, 'people', videoId, 0), videoId }, appearances);
  });
}
