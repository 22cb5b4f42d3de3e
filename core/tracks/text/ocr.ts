// PP-OCRv4: one network finds the lines of text in a picture, and another reads each.
import { readFile } from 'node:fs/promises';
import { builtPath } from '../../base/package-paths.ts';
import type { Picture } from '../../base/picture.ts';
import type { Band } from '../../vision/change.ts';
import { cutOut, type Planes, type Region } from '../../vision/cut-out.ts';
import { inputSide, openNetwork, type Output } from '../../vision/network.ts';
import { textRegions } from './regions.ts';

export interface Reading {
  text: string;
  /** No letter of it was in doubt. */
  sure: boolean;
  region: Region;
}

export interface Ocr {
  /** The lines in these rows of the picture. */
  read(picture: Picture, band: Band): Promise<Reading[]>;
  close(): Promise<void>;
}

const FOLDER = 'text-models';
/** The long side at which lines are looked for. Time grows with its square, and small footage is enlarged a little. */
const SEARCH = { longSide: 1280, mostEnlargement: 1.5 };
const DETECTOR_LEVELS = { mean: [123.675, 116.28, 103.53], deviation: [58.395, 57.12, 57.375] };
const READER_LEVELS = { mean: [127.5, 127.5, 127.5], deviation: [127.5, 127.5, 127.5] };
const LINE = { height: 48, leastWidth: 32, mostWidth: 3200 };
/** A line is kept by the mean of its letters' probabilities, and is sure by the least of them. */
const CONFIDENCE = { kept: 0.6, sure: 0.9 };
/** A page of small print has about this many lines. More is a pattern, such as a block of windows. */
const MOST_LINES = 200;

/** Blue, green and red, at the levels that a network was trained on. */
function levelled(planes: Planes, { mean, deviation }: typeof READER_LEVELS): Planes {
  const cells = planes.width * planes.height;
  const values = new Float32Array(3 * cells);
  for (let plane = 0; plane < 3; plane++) {
    const [from, centre, scale] = [(2 - plane) * cells, mean[plane]!, 1 / deviation[plane]!];
    for (let at = 0; at < cells; at++) values[plane * cells + at] = (planes.values[from + at]! - centre) * scale;
  }
  return { ...planes, values };
}

/** Takes each step's likeliest class. A class that lasts for several steps is one letter, and class 0 is none. */
function spell({ values, axes }: Output, characters: readonly string[]): { text: string; probabilities: number[] } {
  const classes = axes[2]!;
  const probabilities: number[] = [];
  let text = '';
  for (let from = 0, previous = 0; from < values.length; from += classes) {
    let best = 0;
    for (let at = 1; at < classes; at++) if (values[from + at]! > values[from + best]!) best = at;
    if (best !== 0 && best !== previous) {
      text += characters[best];
      if (characters[best] !== ' ') probabilities.push(values[from + best]!);
    }
    previous = best;
  }
  return { text: text.trim(), probabilities };
}

export async function openOcr(): Promise<Ocr> {
  const detector = await openNetwork(FOLDER, 'detector.onnx');
  const recogniser = await openNetwork(FOLDER, 'recogniser.onnx');
  const characters = ['', ...(await readFile(builtPath(FOLDER, 'characters.txt'), 'utf8')).split('\n'), ' '];

  async function findLines(picture: Picture, { top, bottom }: Band): Promise<Region[]> {
    const step = Math.max(1 / SEARCH.mostEnlargement, Math.max(picture.width, picture.height) / SEARCH.longSide);
    const size = { width: inputSide(picture.width / step), height: inputSide((bottom - top) / step) };
    const [width, height] = [step * size.width, step * size.height];
    const planes = cutOut(picture, { x: width / 2, y: top + height / 2, width, height, angle: 0 }, size);
    const [map] = await detector.run(levelled(planes, DETECTOR_LEVELS));
    return textRegions(map!.values, size)
      .map(({ x, y, width, height, angle }) => ({
        x: step * x,
        y: top + step * y,
        width: step * width,
        height: step * height,
        angle,
      }))
      .filter(({ y }) => y < bottom);
  }

  async function readLine(picture: Picture, region: Region): Promise<Reading | null> {
    const natural = Math.round((LINE.height * region.width) / region.height);
    const size = { width: Math.max(LINE.leastWidth, Math.min(LINE.mostWidth, natural)), height: LINE.height };
    const [steps] = await recogniser.run(levelled(cutOut(picture, region, size), READER_LEVELS));
    const { text, probabilities } = spell(steps!, characters);
    const mean = probabilities.reduce((sum, probability) => sum + probability, 0) / probabilities.length;
    // A lone character is nearly always a window, a wheel or a leaf.
    if (!/[\p{L}\p{N}].*[\p{L}\p{N}]/u.test(text) || mean < CONFIDENCE.kept) return null;
    return { text, sure: Math.min(...probabilities) >= CONFIDENCE.sure, region };
  }

  return {
    async read(picture, band) {
      const readings: Reading[] = [];
      for (const region of (await findLines(picture, band)).slice(0, MOST_LINES)) {
        const reading = await readLine(picture, region);
        if (reading) readings.push(reading);
      }
      return readings;
    },
    async close() {
      await Promise.all([detector.close(), recogniser.close()]);
    },
  };
}
