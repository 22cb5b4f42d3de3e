// Follows the lines on screen through a span, and reads again only the rows of the picture that have changed.
import type { Picture } from '../../base/picture.ts';
import { type Band, changedRows, joinBands } from '../../vision/change.ts';
import type { Region } from '../../vision/cut-out.ts';
import { framesOf } from '../frames.ts';
import type { Reader } from '../track.ts';
import { keyOf } from './match.ts';
import { type Ocr, openOcr, type Reading } from './ocr.ts';
import type { Line } from './line.ts';

/** The detector needs some background around a line, and the whole of a line in which only one stroke is new. */
const MARGIN = 1 / 30;

function rowsOf({ y, width, height, angle }: Region): Band {
  const reach = (Math.abs(width * Math.sin(angle)) + Math.abs(height * Math.cos(angle))) / 2;
  return { top: y - reach, bottom: y + reach };
}

const touch = (a: Band, b: Band): boolean => a.top < b.bottom && b.top < a.bottom;
const holds = ({ top, bottom }: Band, { region }: Reading): boolean => region.y >= top && region.y < bottom;

/** What is on screen now, given what was and the rows that have changed since. */
async function update(
  ocr: Ocr,
  picture: Picture,
  before: readonly Reading[],
  changed: readonly Band[],
): Promise<Reading[]> {
  const margin = MARGIN * Math.max(picture.width, picture.height);
  const widened = (bands: readonly Band[]): Band[] =>
    joinBands(
      bands.map(({ top, bottom }) => ({
        top: Math.max(0, Math.floor(top - margin)),
        bottom: Math.min(picture.height, Math.ceil(bottom + margin)),
      })),
    );
  const isChanged = ({ region }: Reading): boolean => changed.some((band) => touch(band, rowsOf(region)));
  const unchanged = before.filter((reading) => !isChanged(reading));
  const now = [...unchanged];
  for (const band of widened([...changed, ...before.filter(isChanged).map(({ region }) => rowsOf(region))])) {
    // A line in the margin is known already, and may be cut in half here.
    const isKnown = (reading: Reading): boolean => unchanged.some(({ region }) => holds(rowsOf(region), reading));
    now.push(...(await ocr.read(picture, band)).filter((reading) => isChanged(reading) || !isKnown(reading)));
  }
  return now;
}

/** Each line from when it is first seen until it is first missed. `end` is where the frames end. */
export async function followLines(
  ocr: Ocr,
  frames: AsyncIterable<{ time: number; picture: Picture }> | Iterable<{ time: number; picture: Picture }>,
  end: number,
): Promise<Line[]> {
  const changesIn = changedRows();
  const lines: Line[] = [];
  let readings: Reading[] = [];
  let showing = new Map<string, Line>();
  for await (const { time, picture } of frames) {
    readings = await update(ocr, picture, readings, changesIn(picture));
    for (const line of showing.values()) line.end = time;
    const before = showing;
    showing = new Map();
    for (const { text, sure } of readings) {
      const key = keyOf(text);
      if (showing.has(key)) continue;
      const line = before.get(key) ?? { start: time, end, text, sure };
      if (!before.has(key)) lines.push(line);
      if (sure && !line.sure) Object.assign(line, { text, sure });
      line.end = Math.max(end, time);
      showing.set(key, line);
    }
  }
  return lines;
}

export async function openReader(): Promise<Reader<Line[]>> {
  const ocr = await openOcr();
  return {
    read: (task, onTime) => followLines(ocr, framesOf(task, onTime), task.span.end),
    close: () => ocr.close(),
  };
}
