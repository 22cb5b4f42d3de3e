// When each token was spoken, from where in the sound the recogniser was listening as it chose the token.
import { FRAME_SECONDS, type Token } from './recogniser.ts';

export interface Alignment {
  /** For each token, the second of the piece at which it was heard. They never go back. */
  times: number[];
  /** The share of all attention that lay near those times. A model that is making words up spreads it over the whole sound. */
  focus: number;
}

const SMOOTHING_FRAMES = 2;
const NEAR_FRAMES = 10;

function sumAround(values: Float32Array, centre: number, reach: number): number {
  let sum = 0;
  for (let at = Math.max(0, centre - reach); at <= centre + reach && at < values.length; at++) sum += values[at]!;
  return sum;
}

/** The frames, in rising order, that together hold the most attention. */
export function align(tokens: readonly Token[]): Alignment {
  const frames = tokens[0]?.attention.length ?? 0;
  // totals[n][f] is the most that the tokens up to n can gather with token n at frame f or before.
  const totals: Float32Array[] = [];
  for (const { attention } of tokens) {
    const [before, total] = [totals.at(-1), new Float32Array(frames)];
    for (let frame = 0; frame < frames; frame++) {
      const here = (before?.[frame - 1] ?? 0) + sumAround(attention, frame, SMOOTHING_FRAMES);
      total[frame] = Math.max(here, total[frame - 1] ?? 0);
    }
    totals.push(total);
  }
  const times: number[] = [];
  let [frame, near] = [frames, 0];
  for (let index = tokens.length - 1; index >= 0; index--) {
    const total = totals[index]!;
    frame = Math.max(0, frame - 1);
    while (frame > 0 && total[frame - 1] === total[frame]) frame--;
    times[index] = frame * FRAME_SECONDS;
    near += sumAround(tokens[index]!.attention, frame, NEAR_FRAMES);
  }
  return { times, focus: near / tokens.length };
}
