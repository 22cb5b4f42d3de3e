// A few real frames from the footage that waits to be indexed, on which to make and judge an eight-bit tower.
import { codeOf, ReelseekError } from '../base/errors.ts';
import type { Picture, PictureShape } from '../base/picture.ts';
import { fitToShape, workingSize } from '../base/resize.ts';
import type { Ffmpeg } from '../media/find.ts';
import { probe } from '../media/probe.ts';
import { frameAt } from '../media/still.ts';

export const SAMPLE_FRAMES = 16;
/** Each takes an FFmpeg process, and one that decodes 4K takes 200 MB. */
const AT_ONCE = 2;

/** The videos take turns, each from a later point. A frame that cannot be read is left out: indexing reports its video. */
export async function sampleFrames(ffmpeg: Ffmpeg, paths: readonly string[], shape: PictureShape): Promise<Picture[]> {
  const frame = async (index: number): Promise<Picture[]> => {
    try {
      const video = await probe(ffmpeg, paths[index % paths.length]!);
      const time = (video.duration * index) / SAMPLE_FRAMES;
      return [fitToShape((await frameAt(ffmpeg, video, time, workingSize(video, shape))).picture, shape)];
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      return [];
    }
  };
  const pictures: Picture[] = [];
  for (let first = 0; first < SAMPLE_FRAMES && paths.length > 0; first += AT_ONCE) {
    pictures.push(...(await Promise.all(Array.from({ length: AT_ONCE }, (_, at) => frame(first + at)))).flat(2));
  }
  if (pictures.length === 0) throw new ReelseekError('unreadable', 'No frame could be read to try it on.');
  return pictures;
}
