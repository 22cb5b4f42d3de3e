// Writes the parts of a query's text that a front end offers as options.
import { type Keyword, KEYWORDS } from './tracks.ts';

/** A pattern for a keyword and its colon, which captures the keyword. */
export const KEYWORD_PATTERN = `(${KEYWORDS.join('|')}):`;

const TERM = new RegExp(String.raw`^\s*${KEYWORD_PATTERN}(.*)$`, 'is');

function quoted(words: string): string {
  return `"${words.replaceAll(/["“”]/g, ' ').trim()}"`;
}

export function termOf(keyword: Keyword, words: string): string {
  return `${keyword}:${quoted(words)}`;
}

/** `a red car` is something seen, and `said:thank you` something said. */
export function exclusionOf(phrase: string): string {
  const [, keyword, words = ''] = TERM.exec(phrase) ?? [];
  return `-${keyword ? termOf(keyword as Keyword, words) : quoted(phrase)}`;
}
