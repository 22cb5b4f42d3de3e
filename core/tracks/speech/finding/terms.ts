// Text as the words that would be spoken, so that "Mr. Hale's 25" and "mister hales twenty-five" are the same.
import { fold } from '../../../base/fold.ts';
import { UNSPACED } from '../../../base/words.ts';
import { memoised } from './memoised.ts';

const TERM = new RegExp(String.raw`[${UNSPACED}]\p{M}*|\d+|(?:(?![${UNSPACED}])[\p{L}\p{M}])+`, 'gu');
const SPELLED_OUT = new Map([
  ['mr', ['mister']],
  ['mrs', ['missus']],
  ['dr', ['doctor']],
  ['ok', ['okay']],
  ['alright', ['all', 'right']],
  ['gonna', ['going', 'to']],
  ['wanna', ['want', 'to']],
]);
const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = ['twenty', 'thirty', 'forty', 'fifty', 'sixty', 'seventy', 'eighty', 'ninety'];

function numberWords(value: number): string[] {
  const withRest = (words: string[], rest: number): string[] => (rest > 0 ? [...words, ...numberWords(rest)] : words);
  if (value < 20) return [SMALL[value]!];
  if (value < 100) return withRest([TENS[Math.floor(value / 10) - 2]!], value % 10);
  const isYear = value > 1100 && value < 2100 && value % 100 >= 10;
  if (isYear) return withRest(numberWords(Math.floor(value / 100)), value % 100);
  if (value < 1000) return withRest([SMALL[Math.floor(value / 100)]!, 'hundred'], value % 100);
  return withRest([...numberWords(Math.floor(value / 1000)), 'thousand'], value % 1000);
}

const termsOfWord = memoised((word): string[] => {
  const plain = fold(word).replaceAll(/['\u200c\u0640]|\u200d|(?<=\d),(?=\d{3})/gu, '');
  return (plain.match(TERM) ?? []).flatMap(
    (term) => SPELLED_OUT.get(term) ?? (/^(0|[1-9]\d{0,5})$/.test(term) ? numberWords(Number(term)) : term),
  );
});

export function termsOf(text: string): string[] {
  const terms: string[] = [];
  for (const word of text.split(' ')) terms.push(...termsOfWord(word));
  return terms;
}
