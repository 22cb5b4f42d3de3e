// What an export will come to, as far as that is known before any footage is read.
import { basename } from 'node:path';
import { limitedTo, type Size } from '../base/picture.ts';
import { framesPerSecond } from '../base/video-info.ts';
import { GIF } from '../media/cutting/reel.ts';
import { bytesOf, planShare, secondsOf, whyTooLong } from '../media/cutting/share-plan.ts';
import { evenSize } from '../media/encode.ts';
import { type ExportJob, filesOfExport, type JobCut } from './plan.ts';
import { timelineRate } from './rates.ts';

export interface Preview {
  seconds: number;
  bytes: number | null;
  picture: Size | null;
  clipNames: string[];
  refusal: string | null;
}

/** The medians for fifteen everyday clips. One clip may take several times as much, or as little. */
const BITS_A_PIXEL = { exact: 0.094, gif: 2.6, still: 7.2 };

function bytesAt(bitsAPixel: number, { width, height }: Size, frames: number): number {
  return (bitsAPixel * width * height * frames) / 8;
}

function clipBytes({ video, start, end }: JobCut, cut: ExportJob['cut'], fileBytes: number): number {
  if (cut === 'lossless') return (fileBytes * (end - start)) / video.duration;
  return bytesAt(BITS_A_PIXEL.exact, video, (end - start) * framesPerSecond(video));
}

/** `fileBytes` has the size of each cut's source. */
export function previewOf(job: ExportJob, fileBytes: readonly number[]): Preview {
  const { format, cuts, mostBytes = Infinity } = job;
  const seconds = format === 'still' ? 0 : secondsOf(cuts);
  const plain: Preview = { seconds, bytes: null, picture: null, clipNames: [], refusal: null };
  const first = cuts[0]!.video;
  const rate = timelineRate(cuts.map(({ video }) => video.frameRate));
  const ofFrames = (picture: Size, bitsAPixel: number, frames: number): Preview => ({
    ...plain,
    picture,
    bytes: bytesAt(bitsAPixel, picture, frames),
  });
  switch (format) {
    case 'share': {
      const plan = planShare(cuts, [...rate], mostBytes);
      if ('leastBytes' in plan)
        return { ...plain, refusal: `This cannot be shared: ${whyTooLong(plan.leastBytes, mostBytes)}.` };
      return { ...plain, picture: plan.size, bytes: Math.min(mostBytes, bytesOf(plan, seconds)) };
    }
    case 'clips':
      return {
        ...plain,
        bytes: cuts.reduce((sum, cut, at) => sum + clipBytes(cut, job.cut, fileBytes[at]!), 0),
        clipNames: filesOfExport(job).map((path) => basename(path)),
      };
    case 'reel':
      return ofFrames(evenSize(first), BITS_A_PIXEL.exact, (seconds * rate[0]) / rate[1]);
    case 'gif':
      return ofFrames(
        evenSize(limitedTo(first, GIF.longestSide)),
        BITS_A_PIXEL.gif,
        (seconds * GIF.rate[0]) / GIF.rate[1],
      );
    case 'still':
      return ofFrames({ width: first.width, height: first.height }, BITS_A_PIXEL.still, 1);
    default:
      return plain;
  }
}
