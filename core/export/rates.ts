// Editors work at a few standard frame rates. Phones and screen recorders state such rates as 13.32 and 240.
import { editingRate, isSameRate, perSecond, type Rate } from '../media/timecode.ts';

const FALLBACK: Rate = [30, 1];
const STANDARD_RATES: Rate[] = [
  [24_000, 1001],
  [24, 1],
  [25, 1],
  [30_000, 1001],
  [30, 1],
  [50, 1],
  [60_000, 1001],
  [60, 1],
];

/** How far a stated rate may be from a standard one, another whole one, a multiple of one, and its timecode's, as shares. */
const NEAR = { standard: 0.02, other: 0.005, multiple: 0.0005, timecode: 0.002 };

const isNear = (a: number, b: number, share: number): boolean => Math.abs(a / b - 1) < share;

export function isStandard(rate: Rate): boolean {
  return STANDARD_RATES.some((standard) => isSameRate(standard, rate));
}

/** The rate that a file was meant to have, or null if it states only the mean of a rate that varies. */
function intendedRate(stated: Rate): Rate | null {
  const rate = editingRate(stated);
  return isNear(perSecond(rate), perSecond(stated), isStandard(rate) ? NEAR.standard : NEAR.other) ? rate : null;
}

/** The standard rate that shows every frame equally long, or that keeps every so-manyth: 60 for 240, and 25 for 12.5. */
function relatedStandard(stated: Rate): Rate | undefined {
  const measured = perSecond(stated);
  const fits = (standard: Rate): boolean => {
    const ratio = Math.max(measured / perSecond(standard), perSecond(standard) / measured);
    return isNear(ratio, Math.round(ratio), NEAR.multiple);
  };
  return measured > 30 ? STANDARD_RATES.findLast(fits) : [FALLBACK, ...STANDARD_RATES.slice(0, 4)].find(fits);
}

/** The first standard rate among the files' own, or else the standard rate that suits the first file. */
export function timelineRate(stated: readonly Rate[]): Rate {
  const own = stated.map(intendedRate).find((rate) => rate !== null && isStandard(rate));
  return own ?? relatedStandard(stated[0]!) ?? (perSecond(stated[0]!) > 45 ? [60, 1] : FALLBACK);
}

/**
 * The rate to count a file's frames at. A timecode track decides between 29.97 and 30, as fourteen hours of it differ by
 * fifty seconds. A file whose rate varies has no frames to count, and is measured in the timeline's.
 */
export function countingRate(stated: Rate, timecode: Rate | null, timeline: Rate): Rate {
  const intended = intendedRate(stated) ?? timeline;
  if (!timecode || !isStandard(timecode)) return intended;
  const multiple: Rate = [timecode[0] * Math.round(perSecond(intended) / perSecond(timecode)), timecode[1]];
  return isNear(perSecond(multiple), perSecond(intended), NEAR.timecode) ? multiple : intended;
}
