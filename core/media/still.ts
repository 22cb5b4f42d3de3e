// Single pictures from a video.
import { codeOf } from '../base/errors.ts';
import { limitedTo, type Picture, type Size } from '../base/picture.ts';
import { framesPerSecond, type VideoInfo } from '../base/video-info.ts';
import { preamble } from './arguments.ts';
import { decode, type Frame, TOLERANCE } from './decode.ts';
import type { Ffmpeg } from './find.ts';
import { run } from './process.ts';
import { causeIn, unreadable } from './unreadable.ts';

/** The frame that a player shows at `time`: the last that starts by then, or else the video's first. */
export async function frameAt(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  time: number,
  size: Size,
  thumbnails = false,
): Promise<Frame> {
  const lastFrom = async (from: number): Promise<Frame | undefined> => {
    let last: Frame | undefined;
    for await (const frame of decode(ffmpeg, video, { from, to: time + 2 * TOLERANCE, size, thumbnails })) last = frame;
    return last;
  };
  // At a variable rate a frame can be held for long, so look further and further back.
  for (let reach = 1 / framesPerSecond(video) - 2 * TOLERANCE; ; reach = 8 * Math.max(reach, 0.03)) {
    // Newer builds fail when a stretch holds no frame.
    const frame = await lastFrom(Math.max(0, time - reach)).catch((error: unknown) => {
      if (codeOf(error) !== 'unreadable') throw error;
    });
    if (frame) return frame;
    if (reach >= time) break;
  }
  for await (const frame of decode(ffmpeg, video, { from: 0, to: Infinity, size, thumbnails })) {
    if (frame.time >= time) return frame;
    break;
  }
  throw unreadable(video.path, causeIn([]));
}

export async function thumbnailAt(ffmpeg: Ffmpeg, video: VideoInfo, time: number): Promise<Buffer> {
  return (await frameAt(ffmpeg, video, time, limitedTo(video, 400), true)).thumbnail!;
}

export async function encodePicture(ffmpeg: Ffmpeg, picture: Picture, format: 'png' | 'jpeg'): Promise<Buffer> {
  const input = ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', `${picture.width}x${picture.height}`, '-i', 'pipe:0'];
  const codec = format === 'png' ? ['-c:v', 'png'] : ['-c:v', 'mjpeg', '-q:v', '2', '-pix_fmt', 'yuvj444p'];
  const args = [...preamble('error'), ...input, ...codec, '-f', 'image2pipe', 'pipe:1'];
  const { ok, output, errors } = await run(ffmpeg.path, args, { ...ffmpeg, input: picture.rgb });
  if (!ok) throw new Error(`FFmpeg could not encode the picture: ${errors.join(' ')}`);
  return output;
}
