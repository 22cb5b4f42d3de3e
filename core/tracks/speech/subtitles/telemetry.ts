// Drones, goggles and dashboard cameras write their readings as subtitles.
import type { Line } from '../lines.ts';

/** A line of readings has this many numbers, or fewer that have labels such as `ISO: 100`, and few words for each. */
const READING = { numbers: 3, labelled: 2, wordsPerNumber: 3 };
/** People count down too, so fewer lines than this need more numbers each. */
const FEW = { lines: 3, numbers: 5 };
const LEAST_SHARE = 0.7;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function isReading({ text }: Line, leastNumbers: number): boolean {
  const [numbers, words] = [count(text, /\d+(?:\.\d+)?/g), count(text, /\p{L}{2,}/gu)];
  const labelled = count(text, /\p{L} ?[:=] ?[-+]?\d/gu);
  return (numbers >= leastNumbers || labelled >= READING.labelled) && numbers >= words / READING.wordsPerNumber;
}

/** Mostly numbers, line after line. */
export function isTelemetry(lines: readonly Line[]): boolean {
  const leastNumbers = lines.length < FEW.lines ? FEW.numbers : READING.numbers;
  return lines.filter((line) => isReading(line, leastNumbers)).length > lines.length * LEAST_SHARE;
}
