// All the subtitles that a video has, beside it and inside it.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../../base/decode-text.ts';
import { codeOf, messageOf } from '../../../base/errors.ts';
import type { VideoInfo } from '../../../base/video-info.ts';
import type { SubtitleStream } from '../../../media/streams.ts';
import { canExtract, extractSubtitles } from '../../../media/subtitles.ts';
import type { ReadTask } from '../../track.ts';
import { type FoundSpeech, type Line, type Source, toMilliseconds } from '../lines.ts';
import { isEnglish, labelsOf, languageOf } from './language.ts';
import { parseSubtitles } from './parse.ts';
import { isTelemetry } from './telemetry.ts';

export interface Subtitles extends FoundSpeech {
  /** False if there are none, or only forced ones, which translate a line here and there. */
  complete: boolean;
}

interface Candidate extends Omit<Source, 'rank'> {
  flags: string[];
  /** The bytes, or why they were not read. */
  content: Buffer | string;
}

const MOST_BYTES = 32 * 2 ** 20;
/** A long flight's telemetry is tens of megabytes, and its start is enough to know it by. */
const SAMPLE_BYTES = 2 ** 18;
const TITLE_CHARACTERS = 80;
const HOUR = 3600;
const TELEMETRY = 'it holds a camera’s readings, not speech';
/** Forced subtitles cover only a few lines, so they rank after the transcription. */
export const FORCED_RANK = 1000;
const RANKS = { english: 1, foreign: 2, embedded: 3 };

async function readSidecar(path: string): Promise<Buffer | string> {
  try {
    const { size } = await stat(path);
    const sample = await buffer(createReadStream(path, { end: SAMPLE_BYTES - 1 }));
    if (size <= SAMPLE_BYTES) return sample;
    if (isTelemetry(parseSubtitles(decodeText(sample)))) return TELEMETRY;
    return size > MOST_BYTES ? `it is over ${MOST_BYTES / 2 ** 20} MB` : await buffer(createReadStream(path));
  } catch (error) {
    return codeOf(error) === 'EACCES' ? 'you do not have permission to read it' : messageOf(error);
  }
}

async function sidecarSubtitles({ video, sidecars }: ReadTask): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  // Every copy of a video may have the same file beside it.
  for (const [name, path] of new Map(sidecars.map((sidecar) => [basename(sidecar), sidecar]))) {
    const labels = labelsOf(path, video.path);
    const language = labels.map(languageOf).find(Boolean) ?? null;
    const flags = labels.map((label) => label.toLowerCase());
    candidates.push({ name, kind: 'file', language, flags, content: await readSidecar(path) });
  }
  return candidates;
}

async function embeddedSubtitles(
  { ffmpeg, video }: ReadTask,
  streams: readonly SubtitleStream[],
): Promise<Candidate[]> {
  const readable = streams.filter(canExtract);
  const contents = await extractSubtitles(ffmpeg, video.path, readable);
  return streams.map((stream, index) => ({
    name: `Subtitles ${index + 1}${stream.title ? `: ${stream.title.slice(0, TITLE_CHARACTERS)}` : ''}`,
    kind: 'embedded',
    language: languageOf(stream.language),
    flags: stream.disposition,
    content: contents[readable.indexOf(stream)] ?? 'it is not text that Reelseek can read',
  }));
}

/** Editors' timelines start at 01:00:00:00, and some export their subtitles with that hour added. */
function withinVideo(lines: readonly Line[], { duration }: VideoInfo): Line[] {
  const shift = lines.at(-1)!.start >= duration ? Math.floor(lines[0]!.start / HOUR) * HOUR : 0;
  return lines
    .map(({ start, end, text }) => ({
      start: toMilliseconds(start - shift),
      end: toMilliseconds(Math.min(duration, end - shift)),
      text,
    }))
    .filter(({ start, end }) => start < end);
}

/** Its lines, or why it has none. */
function linesOf({ content, language }: Candidate, video: VideoInfo, onCut: () => void): Line[] | string {
  if (typeof content === 'string') return content;
  const lines = parseSubtitles(decodeText(content, language?.split('-')[0]), onCut);
  if (lines.length === 0) return 'it holds no subtitles in SRT, WebVTT or ASS';
  if (isTelemetry(lines)) return TELEMETRY;
  const inside = withinVideo(lines, video);
  return inside.length > 0 ? inside : 'all its times are after the end of the video';
}

/** A file that somebody put there comes before what the video carries, and the video's own language before others. */
function rankOf({ kind, language, flags }: Candidate): number {
  if (flags.includes('forced')) return FORCED_RANK;
  const isUsual = flags.includes('default') || (kind === 'file' && language === null);
  const byLanguage = isEnglish(language) ? RANKS.english : RANKS.foreign;
  return (kind === 'file' ? 0 : RANKS.embedded) + (isUsual ? 0 : byLanguage);
}

export async function gatherSubtitles(task: ReadTask, streams: readonly SubtitleStream[]): Promise<Subtitles> {
  const { sources, notes }: FoundSpeech = { sources: [], notes: [] };
  for (const candidate of [...(await sidecarSubtitles(task)), ...(await embeddedSubtitles(task, streams))]) {
    const { name, kind, language } = candidate;
    let cut = 0;
    const lines = linesOf(candidate, task.video, () => cut++);
    if (typeof lines === 'string') notes.push(`"${name}" was passed over: ${lines}.`);
    else sources.push({ name, kind, language, rank: rankOf(candidate), lines });
    if (cut > 0 && typeof lines !== 'string')
      notes.push(`In "${name}", the end of ${cut} very long subtitle(s) was left out. Its timings may be damaged.`);
  }
  return { sources, notes, complete: sources.some(({ rank }) => rank < FORCED_RANK) };
}
