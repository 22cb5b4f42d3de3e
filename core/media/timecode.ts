// SMPTE timecode. Drop-frame skips two labels a minute (four at 59.94), except each tenth, to keep up with the clock.

export type Rate = readonly [numerator: number, denominator: number];

const NTSC_RATES = [24, 30, 48, 60, 120, 240].map((base): Rate => [base * 1000, 1001]);

/** The rate that an editor would take a file for. Phones write such rates as 29.99 and 90000/3001. */
export function editingRate([numerator, denominator]: Rate): Rate {
  const measured = numerator / denominator;
  const candidates: Rate[] = [[Math.max(1, Math.round(measured)), 1], ...NTSC_RATES];
  const distance = ([frames, seconds]: Rate): number => Math.abs(frames / seconds - measured);
  return candidates.toSorted((a, b) => distance(a) - distance(b))[0]!;
}

/** Labels in one second of timecode. */
export function baseOf([numerator, denominator]: Rate): number {
  return Math.round(numerator / denominator);
}

export function perSecond([numerator, denominator]: Rate): number {
  return numerator / denominator;
}

export function isSameRate(a: Rate, b: Rate): boolean {
  return a[0] * b[1] === b[0] * a[1];
}

/** It is meant for 29.97 and 59.94, but some phones count a flat 30 in the same way. */
export function canDropFrames(rate: Rate): boolean {
  return baseOf(rate) % 30 === 0;
}

function droppedPerMinute(rate: Rate, dropFrame: boolean): number {
  return dropFrame && canDropFrames(rate) ? baseOf(rate) / 15 : 0;
}

/** Hours wrap at 24, unless they are to run on past midnight. */
export function formatTimecode(frame: number, rate: Rate, dropFrame: boolean, runsOn = false): string {
  const base = baseOf(rate);
  const dropped = droppedPerMinute(rate, dropFrame);
  const perTenMinutes = 600 * base - 9 * dropped;
  const shortMinutes = Math.max(0, Math.floor(((frame % perTenMinutes) - dropped) / (60 * base - dropped)));
  const label = frame + dropped * (9 * Math.floor(frame / perTenMinutes) + shortMinutes);
  const seconds = Math.floor(label / base);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return `${two((seconds / 3600) % (runsOn ? Infinity : 24))}:${two((seconds / 60) % 60)}:${two(seconds % 60)}${dropped ? ';' : ':'}${two(label % base)}`;
}

export function parseTimecode(timecode: string, rate: Rate, dropFrame = timecode.includes(';')): number {
  const [hours = 0, minutes = 0, seconds = 0, frames = 0] = timecode.split(/[:;]/).map(Number);
  const allMinutes = 60 * hours + minutes;
  const dropped = droppedPerMinute(rate, dropFrame) * (allMinutes - Math.floor(allMinutes / 10));
  return (60 * allMinutes + seconds) * baseOf(rate) + frames - dropped;
}

/** The frame at another rate that has the same hours, minutes and seconds, and is as far into its second. */
export function recounted(frame: number, from: Rate, to: Rate, dropFrame: boolean): number {
  const [, seconds, frames] = /^(.*)[:;](\d+)$/.exec(formatTimecode(frame, from, dropFrame))!;
  return parseTimecode(`${seconds}:${Math.floor((Number(frames) * baseOf(to)) / baseOf(from))}`, to, dropFrame);
}
