// A lens turns a model's text vector into what is special about it. It is fitted once, from the text tower alone.
import { dot } from '../../base/dot.ts';
import { inverseOf, lengthOf, meanOf, plus, times, unit } from '../vectors.ts';
import { COMMON_SUBJECTS } from './subjects.ts';

/** The prompts of prompts.ts and subjects.ts as unit vectors. What a model cannot embed is left out. */
export interface Bank {
  things: Float32Array[];
  sentences: Float32Array[];
  named: ReadonlyMap<string, Float32Array>;
}

export interface Lens {
  /** The mean of the things: what all prompts share. */
  centre: Float32Array;
  /** Damps the few directions in which prompts vary most. They say how a prompt is worded more than what it names. */
  whitening: Float32Array[];
  /** The mean of the things once they are centred and whitened. */
  drift: Float32Array;
  /** Each thing through the lens. */
  things: Float32Array[];
  /** A unit vector for each of `COMMON_SUBJECTS`, or zeros if the bank lacks one of its prompts. */
  subjects: Float32Array[];
  /** At most 1. Among the few things that a very small model tells apart, none can stand far out. */
  resolution: number;
}

/** Directions that hold less of the bank's variance than this are left much as they are. */
const RIDGE = 0.02;
/** A model in which a prompt stands this many spreads out from the others has all the resolution it needs. CLIP's have 12. */
const FULL_RESOLUTION = 6;
const FEWEST_THINGS = 3;
const RESOLUTION_PROBES = 32;

type Optics = Pick<Lens, 'centre' | 'whitening' | 'drift'>;

/** Its dot product with a frame is the frame's likeness to the text, less its mean likeness to the things. */
export function throughLens({ centre, whitening, drift }: Optics, text: Float32Array): Float32Array {
  return plus(unit(times(whitening, plus(text, centre, -1))), drift, -1);
}

/** The standard deviation of a frame's likeness to the things. */
export function spreadOf(things: readonly Float32Array[], frame: Float32Array): number {
  return lengthOf(times(things, frame)) / Math.sqrt(things.length);
}

/** A model gives all the words that it does not know one vector, which must not outweigh the rest. */
function distinct(vectors: readonly Float32Array[]): Float32Array[] {
  const probe = vectors[0]?.map((_, i) => Math.sin(i + 1));
  return [...new Map(vectors.map((vector) => [dot(vector, probe!).toFixed(6), vector])).values()];
}

function whiteningOf(prompts: readonly Float32Array[], centre: Float32Array): Float32Array[] {
  const centred = prompts.map((prompt) => unit(plus(prompt, centre, -1)));
  const columns = Array.from(centre, (_, i) => Float32Array.from(centred, (prompt) => prompt[i]!));
  const covariance = columns.map((column, i) =>
    times(columns, column).map((sum, j) => sum / prompts.length + (i === j ? RIDGE : 0)),
  );
  return inverseOf(covariance);
}

function subjectsOf(optics: Optics, named: Bank['named']): Float32Array[] {
  const meanThrough = (prompts: string[]): Float32Array =>
    meanOf(prompts.map((prompt) => throughLens(optics, named.get(prompt)!)));
  return COMMON_SUBJECTS.map(({ means, against, contrast }) =>
    [...means, ...against].every((prompt) => named.has(prompt))
      ? unit(plus(meanThrough(means), meanThrough(against), -contrast))
      : new Float32Array(optics.centre.length),
  );
}

/** Null if the model tells too few of the things apart. */
export function fitLens(bank: Bank): Lens | null {
  const prompts = distinct(bank.things);
  if (prompts.length < FEWEST_THINGS) return null;
  const centre = meanOf(prompts);
  const whitening = whiteningOf(distinct([...prompts, ...bank.sentences]), centre);
  const whitened = prompts.map((prompt) => throughLens({ centre, whitening, drift: centre.map(() => 0) }, prompt));
  const drift = meanOf(whitened);
  const things = whitened.map((thing) => plus(thing, drift, -1));
  const ownScores = prompts.slice(0, RESOLUTION_PROBES).map((prompt, at) => {
    const asFrame = plus(prompt, centre, -1);
    return dot(things[at]!, asFrame) / spreadOf(things, asFrame) || 0;
  });
  const ownScore = ownScores.reduce((sum, score) => sum + score) / ownScores.length;
  const optics = { centre, whitening, drift };
  return {
    ...optics,
    things,
    subjects: subjectsOf(optics, bank.named),
    resolution: Math.min(1, ownScore / FULL_RESOLUTION),
  };
}
