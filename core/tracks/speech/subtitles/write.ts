// Writes a transcript as SRT, WebVTT or plain text.
import { type Line, wordsIn } from '../lines.ts';

/** What subtitling guidelines allow in a row. */
const ROW_CHARACTERS = 42;
const PARAGRAPH_PAUSE = 2;

function clock(seconds: number, separator: string): string {
  const milliseconds = Math.round(seconds * 1000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return hours + new Date(milliseconds).toISOString().slice(13, 23).replace('.', separator);
}

/** A long line becomes two rows, broken at the space nearest to its middle. */
function inRows(text: string): string {
  if (text.length <= ROW_CHARACTERS) return text;
  let first = '';
  const words = wordsIn(text);
  while (first.length + words[0]!.length / 2 < text.length / 2) first += words.shift()!;
  return first.endsWith(' ') ? `${first.trimEnd()}\n${words.join('')}` : text;
}

const timing = ({ start, end }: Line, separator: string): string =>
  `${clock(start, separator)} --> ${clock(end, separator)}`;
const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export const WRITERS = {
  // SRT has no way to escape anything, so an arrow, which would pass for a timing, becomes a real one.
  srt: (lines: readonly Line[]): string =>
    lines
      .map((line, index) => `${index + 1}\n${timing(line, ',')}\n${inRows(line.text).replaceAll('-->', '⟶')}\n\n`)
      .join(''),
  vtt: (lines: readonly Line[]): string =>
    `WEBVTT\n\n${lines.map((line) => `${timing(line, '.')}\n${escaped(inRows(line.text))}\n\n`).join('')}`,
  txt: (lines: readonly Line[]): string =>
    lines
      .map(
        ({ start, text }, index) =>
          `${start - (lines[index - 1]?.end ?? start) > PARAGRAPH_PAUSE ? '\n' : ''}${text}\n`,
      )
      .join(''),
};
