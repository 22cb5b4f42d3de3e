// A CMX 3600 edit decision list. It has one frame rate and no paths, so files are named in comments, as editors expect.
import { ReelseekError } from '../base/errors.ts';
import { type Edit, type EditClip, isSameRate, type Source } from './edit.ts';
import { baseOf, canDropFrames, formatTimecode, parseTimecode, type Rate } from './timecode.ts';

const MOST_EVENTS = 999;
const TITLE_CHARACTERS = 70;

/** A line break in a name would start an event of its own. */
const oneLine = (text: string): string => text.replaceAll(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
const codeMode = (dropFrame: boolean): string => `FCM: ${dropFrame ? '' : 'NON-'}DROP FRAME`;

/** A source at another rate keeps its hours, minutes and seconds, and its frames are counted at the list's rate. */
function sourceInAt(rate: Rate, dropFrame: boolean, { source, sourceIn }: EditClip): number {
  if (isSameRate(rate, source.rate)) return sourceIn;
  const [, seconds, frames] = /^(.*)[:;](\d+)$/.exec(formatTimecode(sourceIn, source.rate, source.dropFrame))!;
  return parseTimecode(
    `${seconds}:${Math.floor((Number(frames) * baseOf(rate)) / baseOf(source.rate))}`,
    rate,
    dropFrame,
  );
}

function eventLines(lead: Source, clip: EditClip, index: number): string[] {
  const { source, recordIn, recordFrames } = clip;
  const dropFrame = source.dropFrame && canDropFrames(lead.rate);
  const points = (start: number, drop: boolean): string[] =>
    [start, start + recordFrames].map((frame) => formatTimecode(frame, lead.rate, drop));
  const timecodes = [...points(sourceInAt(lead.rate, dropFrame, clip), dropFrame), ...points(recordIn, lead.dropFrame)];
  const channels = source.video.audio ? 'AA/V' : 'V';
  return [
    '',
    codeMode(dropFrame),
    `${String(index + 1).padStart(3, '0')}  AX       ${channels.padEnd(5)} C        ${timecodes.join(' ')}`,
    `* FROM CLIP NAME: ${oneLine(source.name)}`,
    `* SOURCE FILE: ${oneLine(source.video.path)}`,
  ];
}

export function toEdl({ name, lead, clips }: Edit): string {
  if (clips.length > MOST_EVENTS) {
    throw new ReelseekError(
      'invalid',
      `An EDL holds at most ${MOST_EVENTS} clips, and this has ${clips.length}. Use FCPXML or OpenTimelineIO.`,
    );
  }
  let mode = codeMode(lead.dropFrame);
  const header = [`TITLE: ${oneLine(name).slice(0, TITLE_CHARACTERS)}`, mode];
  // A mode holds until the next one, so only changes are written.
  const events = clips
    .flatMap((clip, index) => eventLines(lead, clip, index))
    .filter((line) => {
      if (!line.startsWith('FCM')) return true;
      const changed = line !== mode;
      mode = line;
      return changed;
    });
  return [...header, ...events, ''].join('\r\n');
}
