import { codeOf } from '../base/errors.ts';
import { logFailure } from '../base/log.ts';
import { limitedTo } from '../base/picture.ts';
import type { Frame } from '../media/decode.ts';
import { readSamples } from '../media/reading.ts';
import type { ReadTask } from './track.ts';

/** Seconds. Keyframes that are further apart would hide a short caption. */
const LONGEST_GAP = 1.1;
/** Text and faces are found in a smaller copy, and then cut from a frame of up to this size. */
const LONGEST_SIDE = 1920;

/** A frame for each second of a span. Where a file breaks off they just end, as the pictures' pass has already noted the damage. */
export async function* framesOf(
  { ffmpeg, video, span }: ReadTask,
  onTime: (time: number) => void,
): AsyncGenerator<Frame> {
  const options = { rate: 1, gap: LONGEST_GAP, size: limitedTo(video, LONGEST_SIDE), threads: 1, thumbnails: false };
  let any = false;
  try {
    for await (const frame of readSamples(ffmpeg, video, span, options)) {
      any = true;
      onTime(frame.time);
      yield frame;
    }
  } catch (error) {
    if (!any || codeOf(error) !== 'unreadable') throw error;
    // FFmpeg may instead have crashed this once, and then nothing else tells of it.
    logFailure('frames', error);
  }
}
