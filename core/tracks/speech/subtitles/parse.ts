// Reads SRT, WebVTT and ASS. The content says which it is, as names often lie, and what makes no sense is passed over.
import { cutTo, UNSPACED } from '../../../base/words.ts';
import { type Line, toMilliseconds } from '../lines.ts';
import { plainRows } from './markup.ts';

interface Cue {
  start: number;
  end: number;
  rows: string[];
}

const TIME = String.raw`(?:\d{1,3}: ?)?\d{1,2}: ?\d{1,2}(?:[,.:] ?\d{1,6})?`;
/** A cue's number sometimes shares the line, and word processors turn the arrow into a dash. */
const TIMING = new RegExp(String.raw`^(?:\d+\s+)?(${TIME})\s*(?:[-–—]+ ?(?:>|&gt;)|→)\s*(${TIME})`);
const CUE_NUMBER = /^#?\d+[.)]?$/;
const ASS_FIELDS = ['layer', 'start', 'end', 'style', 'name', 'marginl', 'marginr', 'marginv', 'effect', 'text'];
/** Every subtitle is looked up among the fields, so a damaged list of them must stay short. */
const MOST_ASS_FIELDS = 32;
/** What a subtitle gets whose end is missing or before its start. */
const USUAL_SECONDS = 2;
/** Subtitles that follow at once may be this far apart, as their times are rounded. */
const TOUCHING_SECONDS = 0.02;
/** No subtitle is this long. It bounds what a damaged file can put in one line. */
const MOST_CHARACTERS = 2000;
const BREAK_INSIDE_WORDS = new RegExp(`(?<=[${UNSPACED}、。，])(?<!\\p{sc=Hangul})\n(?=[${UNSPACED}])`, 'gu');

/** The first hour that three digits cannot write. */
const LATEST_SECONDS = 1000 * 3600;

const isTime = (seconds: number): boolean => seconds >= 0 && seconds < LATEST_SECONDS;

function secondsOf(time: string): number {
  const [clock = '', fraction = '0'] = time
    .replaceAll(' ', '')
    .replace(/^(\d+:\d+:\d+):/, '$1.')
    .split(/[,.]/);
  return clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0) + Number(`0.${fraction}`);
}

/** From the lines between one timing and the next. In SRT a subtitle may hold empty lines, and the next number may be missing. */
function textOfSrtCue(lines: string[], isLast: boolean): string {
  const last = lines.findLastIndex((line) => line !== '');
  const touchesNext = last === lines.length - 1 && !isLast;
  const standsApart = lines[last - 1] === '' && lines.slice(0, last).some((line) => line !== '');
  const isNextNumber = CUE_NUMBER.test(lines[last] ?? '') && (touchesNext || standsApart);
  return lines.slice(0, isNextNumber ? last : undefined).join('\n');
}

/** In WebVTT, names and notes follow the first empty line. */
function textOfVttCue(lines: string[]): string {
  return lines.join('\n').trimStart().split('\n\n')[0]!;
}

function timedCues(text: string): Cue[] {
  const isVtt = text.trimStart().startsWith('WEBVTT');
  const blocks: { start: number; end: number; lines: string[] }[] = [];
  for (const untrimmed of text.split('\n')) {
    const line = untrimmed.trim();
    const timing = TIMING.exec(line);
    if (timing) blocks.push({ start: secondsOf(timing[1]!), end: secondsOf(timing[2]!), lines: [] });
    else blocks.at(-1)?.lines.push(line);
  }
  return blocks.map(({ start, end, lines }, index) => {
    const own = textOfSrtCue(lines, index === blocks.length - 1);
    return { start, end, rows: plainRows(isVtt ? textOfVttCue(own.split('\n')) : own) };
  });
}

/** Anything in braces is styling or a comment, and what follows `\p1` is a drawing until `\p0`. */
function textOfAssCue(styled: string): string {
  let isDrawing = false;
  const parts = styled.split(/(\{[^{}]*\})/).filter((part, index) => {
    const scale = index % 2 === 1 ? /\\p(\d)/.exec(part)?.[1] : undefined;
    if (scale) isDrawing = scale !== '0';
    return index % 2 === 0 && !isDrawing;
  });
  return parts.join('');
}

function assCues(text: string): Cue[] {
  let fields = ASS_FIELDS;
  const cues: Cue[] = [];
  for (const [, kind, rest] of text.matchAll(/^[ \t]*(format|dialogue) ?:(.*)$/gim)) {
    const values = rest!.split(',');
    if (kind!.toLowerCase() === 'format') {
      const names = values.slice(0, MOST_ASS_FIELDS).map((name) => name.trim().toLowerCase());
      if (names.includes('text')) fields = names;
      continue;
    }
    const timeOf = (name: string): number => secondsOf(values[fields.indexOf(name)] ?? 'none');
    const rows = plainRows(textOfAssCue(values.slice(fields.indexOf('text')).join(',')));
    cues.push({ start: timeOf('start'), end: timeOf('end'), rows });
  }
  return cues;
}

/** Rolling captions show each row twice, and ASS draws one subtitle in several layers. */
function withoutRepeats(cues: readonly Cue[]): Cue[] {
  const kept: Cue[] = [];
  for (const cue of cues) {
    const last = kept.at(-1);
    const showing = last && cue.start <= last.end + TOUCHING_SECONDS ? last.rows : [];
    if (showing.join('\n') === cue.rows.join('\n')) last!.end = Math.max(last!.end, cue.end);
    else if (cue.rows.length > 1 && cue.rows[0] === showing.at(-1)) kept.push({ ...cue, rows: cue.rows.slice(1) });
    else kept.push({ ...cue });
  }
  return kept;
}

/** In order of time. `onCut` is told the start of each subtitle that is too long to keep whole. */
export function parseSubtitles(text: string, onCut?: (start: number) => void): Line[] {
  const isAss = /^[ \t]*dialogue ?:[^,\n]*, ?\d+:\d/im.test(text);
  const cues = (isAss ? assCues(text) : timedCues(text))
    .filter(({ start, rows }) => isTime(start) && rows.some((row) => /[\p{L}\p{N}]/u.test(row)))
    .map((cue) => (isTime(cue.end) && cue.end > cue.start ? cue : { ...cue, end: cue.start + USUAL_SECONDS }))
    .toSorted((a, b) => a.start - b.start);
  return withoutRepeats(cues).map(({ start, end, rows }) => {
    const whole = rows.join('\n').replace(BREAK_INSIDE_WORDS, '').replaceAll('\n', ' ');
    if (whole.length > MOST_CHARACTERS) onCut?.(start);
    return { start: toMilliseconds(start), end: toMilliseconds(end), text: cutTo(whole, MOST_CHARACTERS).trimEnd() };
  });
}
