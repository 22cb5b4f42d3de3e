// Steers a search by results that the user has marked, as in Rocchio's relevance feedback.
import { dot } from '../base/dot.ts';
import { type Direction, rangeOf } from './target.ts';
import { lengthOf, meanOf, plus, unit } from './vectors.ts';

export interface Marks {
  right: Float32Array[];
  wrong: Float32Array[];
}

/** What a frame just like the marked ones gains or loses, as a share of the way from unrelated to clearly right. */
const PULL = { right: 0.6, wrong: -0.5 };
/** Marked frames that hardly differ from the library's usual one must not make much of that difference. */
const LEAST_SQUARED_DISTANCE = 0.02;

/** `usual` is the mean of the library's frames. Its strength stays as it was, and other frames move around it. */
export function steer(direction: Direction, marks: Marks, usual: Float32Array): Direction {
  const { vector, scale, plain = vector } = direction;
  let steered = vector;
  for (const verdict of ['right', 'wrong'] as const) {
    if (marks[verdict].length === 0) continue;
    const away = plus(meanOf(marks[verdict]), usual, -1);
    // All results have the query in common, so that is not what is wrong with one.
    const telling = verdict === 'wrong' ? plus(away, vector, -dot(away, vector)) : away;
    const weight = (PULL[verdict] * rangeOf(scale)) / Math.max(LEAST_SQUARED_DISTANCE, dot(telling, telling));
    steered = plus(steered, telling, weight);
  }
  const shift = dot(steered, usual) - dot(vector, usual);
  const moved = (level: number): number => (level + shift) / lengthOf(steered);
  const { background, floor, strong, guess = floor, clear = floor } = scale;
  return {
    vector: unit(steered),
    plain,
    scale: {
      background: moved(background),
      guess: moved(guess),
      floor: moved(floor),
      clear: moved(marks.right.length > 0 ? floor : clear),
      strong: moved(strong),
    },
  };
}
