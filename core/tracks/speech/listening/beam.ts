// Beam search: several readings of a sound grow side by side, as a word that comes later often settles an earlier one.

export interface Choice {
  id: number;
  logProbability: number;
}

/** One way to go on: the index of a reading in the beam, and the token that it gains. */
export interface Step extends Choice {
  parent: number;
  /** The log probability of the whole reading. */
  total: number;
}

/** A token that is this much less likely than the best adds nothing to the sum. */
const NEGLIGIBLE = 10;
/** A reading that falls this far behind the best is dropped, so clear speech costs no more than a single reading. */
const TOO_FAR_BEHIND = 3;
const WIDTH = 4;

function choicesIn(logits: Float32Array): Choice[] {
  let best = -Infinity;
  for (let id = 0; id < logits.length; id++) if (logits[id]! > best) best = logits[id]!;
  const close: number[] = [];
  let sum = 0;
  for (let id = 0; id < logits.length; id++) {
    const behind = best - logits[id]!;
    if (behind < NEGLIGIBLE) sum += Math.exp(-behind);
    if (behind < TOO_FAR_BEHIND) close.push(id);
  }
  return close.map((id) => ({ id, logProbability: logits[id]! - best - Math.log(sum) }));
}

/** The best ways to go on, best first. `logits` has a row for each of the readings whose `totals` are given. */
export function bestSteps(totals: readonly number[], logits: Float32Array): Step[] {
  const row = logits.length / totals.length;
  const steps = totals
    .flatMap((total, parent) =>
      choicesIn(logits.subarray(parent * row, (parent + 1) * row)).map((choice) => ({
        ...choice,
        parent,
        total: total + choice.logProbability,
      })),
    )
    .toSorted((a, b) => b.total - a.total);
  return steps.slice(0, WIDTH).filter(({ total }) => total > steps[0]!.total - TOO_FAR_BEHIND);
}
