// Reads what the user typed: `beach -people`, `a dog then a car`, `Anna said:hello`, and "quoted words" that are none of those.
import { fold } from '../base/fold.ts';
import { waysToName } from '../base/words.ts';
import { KEYWORD_PATTERN } from '../engine/contract/query-text.ts';
import { descriptorOf, TRACK_NAMES, type TrackName } from '../engine/contract/tracks.ts';

/** What a track other than the pictures is asked for. */
export interface Term {
  track: TrackName;
  words: string;
  /** The step that it is part of, or null if it is to be left out. */
  step: number | null;
}

export interface ParsedQuery {
  /** What to see, in order of time. More than one makes a sequence. A step of terms alone is empty. */
  steps: string[];
  excluded: string[];
  terms?: Term[];
}

interface Token {
  text: string;
  minus: boolean;
  quoted: boolean;
  track?: TrackName;
}

/** A minus and a keyword, if there are any, and then a quoted phrase or one word. */
const TOKEN = new RegExp(String.raw`(-(?=[\p{L}"“”]))?(?:${KEYWORD_PATTERN}\s*)?(?:["“”]([^"“”]*)["“”]?|(\S+))`, 'giu');
const UNFINISHED_TERM = new RegExp(String.raw`(^|\s)-?${KEYWORD_PATTERN}\s*$`, 'i');
const AFTER_NAME = /(['’]s)?[,.!?]*$/;
/** What is left of "Anna and Ben with a dog" must not begin with these. */
const JOINING_WORDS = /^((and|with|&|is|are|,|(videos?|clips?|footage) of)( |$))+|( (and|with|&))+$/gi;

function tokensOf(text: string): Token[] {
  return Array.from(text.replace(UNFINISHED_TERM, '').matchAll(TOKEN), ([, minus, keyword, quoted, word]) => ({
    text: (quoted ?? word!).trim(),
    minus: minus !== undefined,
    quoted: quoted !== undefined,
    track: TRACK_NAMES.find((track) => descriptorOf(track).keyword === keyword?.toLowerCase()),
  }));
}

/** Turns each full name, and each first name, into one token. Quoted words are left alone. */
function withPeople(tokens: readonly Token[], names: readonly string[]): Token[] {
  const known = new Set(names.flatMap(waysToName).map(fold));
  const longest = Math.max(0, ...names.map((name) => name.split(' ').length));
  const nameAt = (at: number): { name: string; length: number } | undefined => {
    for (let length = Math.min(longest, tokens.length - at); length > 0; length--) {
      const words = tokens.slice(at, at + length);
      const name = words
        .map(({ text }) => text)
        .join(' ')
        .replace(AFTER_NAME, '');
      const isPlain = ({ quoted, minus, track }: Token, offset: number): boolean =>
        !quoted && (offset === 0 ? !track || track === 'people' : !track && !minus);
      if (words.every(isPlain) && known.has(fold(name))) return { name, length };
    }
    return undefined;
  };
  const result: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const found = nameAt(at);
    result.push(found ? { ...tokens[at]!, text: found.name, track: 'people' } : tokens[at]!);
    at += found?.length ?? 1;
  }
  return result;
}

function stepsOf(tokens: readonly Token[]): Token[][] {
  const steps: Token[][] = [[]];
  for (const token of tokens) {
    const step = steps.at(-1)!;
    if (token.quoted || token.track || token.text.toLowerCase() !== 'then') step.push(token);
    else {
      if (step.at(-1)?.text.toLowerCase() === 'and') step.pop();
      steps.push([]);
    }
  }
  return steps;
}

function pictureWordsOf(step: readonly Token[]): string {
  const words = step.flatMap(({ text, track }) => (track ? [] : text)).join(' ');
  return (step.some(({ track }) => track) ? words.replaceAll(JOINING_WORDS, '') : words).replace(/[\s,]+$/, '').trim();
}

/** `names` are those of the people that the library knows. */
export function parseQuery(text: string, names: readonly string[] = []): ParsedQuery {
  const tokens = withPeople(tokensOf(text), names).filter((token) => token.text);
  const unwanted = tokens.filter(({ minus }) => minus);
  const steps = stepsOf(tokens.filter(({ minus }) => !minus)).filter(
    (step) => pictureWordsOf(step) || step.some(({ track }) => track),
  );
  const termsIn = (some: readonly Token[], step: number | null): Term[] =>
    some.flatMap(({ track, text: words }) => (track ? { track, words, step } : []));
  const terms = [...steps.flatMap(termsIn), ...termsIn(unwanted, null)];
  return {
    steps: steps.map(pictureWordsOf),
    excluded: unwanted.flatMap((token) => (token.track ? [] : token.text)),
    ...(terms.length > 0 && { terms }),
  };
}
