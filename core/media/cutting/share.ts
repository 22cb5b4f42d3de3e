// One MP4 that any phone plays, under a given size: H.264 High at level 4, stereo AAC, and its index at the front.
import { stat } from 'node:fs/promises';
import type { VideoInfo } from '../../base/video-info.ts';
import type { Ffmpeg } from '../find.ts';
import type { Expected, OpenCut } from './cut.ts';
import { cutReel, type Joining, type ReelFormat } from './reel.ts';
import { MEGABYTE, planShare, type SharePlan, whyTooLong } from './share-plan.ts';
import { CutFailure } from './write.ts';

/** `stitchable` gives all parts the same headers, whatever their bit rates. */
const H264 = ['-preset', 'faster', '-crf', '22', '-profile:v', 'high', '-level', '4.0', '-x264-params', 'stitchable=1'];
/** The encoder's buffer, which lets a keyframe or a busy second borrow bits: a share of its part, up to a limit. */
const BUFFER = { share: 0.25, mostSeconds: 3 };
const ATTEMPTS = 3;
/** After a file that was too large, the next aims this much lower than would just have fitted. */
const MARGIN = 0.9;

/** An encoder spends at most its greatest rate for the whole time, and its buffer once. */
function formatOf({ size, rate, pictureBits, soundBits }: SharePlan): ReelFormat {
  return {
    size,
    rate,
    soundBits,
    quality(seconds) {
      const buffered = Math.min(BUFFER.mostSeconds, BUFFER.share * seconds);
      const greatest = (pictureBits * seconds) / (seconds + buffered);
      return [...H264, '-maxrate', greatest.toFixed(0), '-bufsize', (greatest * buffered).toFixed(0)];
    },
  };
}

/** Fails with the cause, unless the file has at most `mostBytes`. */
export async function cutShare(
  ffmpeg: Ffmpeg,
  cuts: readonly OpenCut[],
  { rate, mostBytes }: { rate: VideoInfo['frameRate']; mostBytes: number },
  path: string,
  joining: Joining,
): Promise<Expected> {
  let plan = planShare(cuts, rate, mostBytes);
  if ('leastBytes' in plan) throw new CutFailure(whyTooLong(plan.leastBytes, mostBytes));
  let aim = mostBytes;
  for (let attempt = 1; ; attempt++) {
    const expected = await cutReel(ffmpeg, cuts, formatOf(plan), path, joining);
    const { size: bytes } = await stat(path);
    if (bytes <= mostBytes) return expected;
    // A rate cannot be kept where there are many very short cuts, as each begins with a whole picture.
    aim *= (MARGIN * mostBytes) / bytes;
    plan = planShare(cuts, rate, aim);
    if ('leastBytes' in plan || attempt === ATTEMPTS) {
      const needed = Math.ceil(bytes / MEGABYTE);
      throw new CutFailure(`it would not go into ${mostBytes / MEGABYTE} MB. Allow ${needed} MB, or make it shorter`);
    }
  }
}
