// How loud a sound is, step by step. Both models work best at the level that they were trained at.
import { SOUND_RATE } from '../../../media/sound.ts';

/** The voice detector's step, which everything else here is measured in too. */
export const STEP_SAMPLES = 512;
export const STEP_SECONDS = STEP_SAMPLES / SOUND_RATE;

/** 75 dB below full scale. */
const SILENCE = 1.8e-4;
const WANTED_LEVEL = 0.1;
const LOUD_QUANTILE = 0.9;
const MOST_GAIN = 100;

/** The root mean square of each whole step. */
export function levelsOf(samples: Float32Array): Float32Array {
  return new Float32Array(Math.floor(samples.length / STEP_SAMPLES)).map((_, step) => {
    let sum = 0;
    for (let at = step * STEP_SAMPLES; at < (step + 1) * STEP_SAMPLES; at++) sum += samples[at]! * samples[at]!;
    return Math.sqrt(sum / STEP_SAMPLES);
  });
}

/** Writes the samples from `first` on into `target`, made louder. Beyond either end of the sound there is silence. */
export function amplify(samples: Float32Array, first: number, gain: number, target: Float32Array): Float32Array {
  const end = Math.min(target.length, samples.length - first);
  target.fill(0);
  for (let at = Math.max(0, -first); at < end; at++) target[at] = samples[first + at]! * gain;
  return target;
}

export function isSilent(samples: Float32Array): boolean {
  return levelsOf(samples).every((level) => level < SILENCE);
}

/** The factor that brings the louder syllables to a normal level. A slammed door is too short to count. */
export function gainFor(samples: Float32Array): number {
  const levels = levelsOf(samples).sort();
  return Math.min(MOST_GAIN, WANTED_LEVEL / (levels[Math.floor(levels.length * LOUD_QUANTILE)] ?? 0));
}
