// Sets heard words in lines that would do as subtitles.
import { type Line, toMilliseconds, type Word } from '../lines.ts';

const LONGEST_PAUSE = 1;
/** Two rows of a subtitle. */
const MOST_CHARACTERS = 84;
const MOST_SECONDS = 7;
/** A comma, or a pause of this many seconds, is worth cutting this share of the words away from the middle. */
const BREAK_MERIT = 0.3;

export const endsSentence = (text: string): boolean => /(?<!\b(?:Mrs?|Ms|Dr|St|[A-Z]))[.!?]["']?$/.test(text);
const textOf = (words: readonly Word[]): string => words.map(({ text }) => text).join(' ');

/** Halves a sentence until it fits: near its middle, and at a comma or a breath if there is one. */
function fitted(words: Word[]): Word[][] {
  const fits = textOf(words).length <= MOST_CHARACTERS && words.at(-1)!.end - words[0]!.start <= MOST_SECONDS;
  if (fits || words.length === 1) return [words];
  const merits = words.slice(1).map(({ start }, index) => {
    const before = words[index]!;
    const offCentre = Math.abs((index + 1) / words.length - 0.5);
    return (/[,;:]$/.test(before.text) ? BREAK_MERIT : 0) + Math.min(BREAK_MERIT, start - before.end) - offCentre;
  });
  const cut = merits.indexOf(Math.max(...merits)) + 1;
  return [...fitted(words.slice(0, cut)), ...fitted(words.slice(cut))];
}

export function linesOf(words: readonly Word[]): Line[] {
  const sentences: Word[][] = [];
  for (const word of words) {
    const before = sentences.at(-1)?.at(-1);
    if (!before || endsSentence(before.text) || word.start - before.end > LONGEST_PAUSE) sentences.push([word]);
    else sentences.at(-1)!.push(word);
  }
  return sentences.flatMap(fitted).map((line) => {
    const times = line.map(({ start, end }): [number, number] => [toMilliseconds(start), toMilliseconds(end)]);
    return { start: times[0]![0], end: times.at(-1)![1], text: textOf(line), times };
  });
}
