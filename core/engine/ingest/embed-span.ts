// One span from file to vectors: sample, pass over what has not changed, and embed in batches.
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Picture } from '../../base/picture.ts';
import { fitToShape, workingSize } from '../../base/resize.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import type { ImageEncoder } from '../../embedding/encoders.ts';
import type { Model } from '../../embedding/model-folder.ts';
import type { EmbeddedSpan } from '../../library/library.ts';
import type { Thumbnail } from '../../library/thumbnails.ts';
import { toFloat16 } from '../../library/vector-log.ts';
import { changeDetector } from '../../media/change.ts';
import type { Frame } from '../../media/decode.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { isUnindexed } from '../../media/probe.ts';
import { longestGap, sampleSpan, type Span } from '../../media/sampling.ts';

export interface SpanTask {
  ffmpeg: Ffmpeg;
  model: Model;
  video: VideoInfo;
  span: Span;
  rate: number;
  threads: number;
  gpu: boolean;
}

export interface SpanResult extends Omit<EmbeddedSpan, 'videoId' | 'place'> {
  /** What was wrong with the footage, if anything. */
  note: string | null;
  /** Why decoding failed, if it did. What came before the failure is kept. */
  failure: string | null;
}

const BATCH = 8;
/** With its vector and its node, a second of footage then takes under 10 kB. Other thumbnails are made on demand. */
const THUMBNAIL_BYTES_PER_SECOND = 7000;
/** Setting up a hardware decoder takes longer than decoding a small picture. */
const HARDWARE_FROM_PIXELS = 1280 * 720;

const CUT_SHORT = /partial file|ended prematurely|truncat|Invalid NAL unit size/i;
const DAMAGED = /error while decoding|corrupt/i;

function noteFor(video: VideoInfo, errors: readonly string[]): string | null {
  if (errors.some((error) => CUT_SHORT.test(error)))
    return 'The file is cut short or damaged. What could be read has been indexed.';
  const damaged = !isUnindexed(video) && errors.some((error) => DAMAGED.test(error));
  return damaged ? 'Parts of the picture are damaged. What could be read has been indexed.' : null;
}

function withinBudget(frames: readonly Thumbnail[], start: number): Thumbnail[] {
  let spent = 0;
  return frames.filter(({ time, jpeg }, index) => {
    const affordable = index === 0 || spent + jpeg.length <= (time - start + 2) * THUMBNAIL_BYTES_PER_SECOND;
    if (affordable) spent += jpeg.length;
    return affordable;
  });
}

/** `onTime` is told how far into the video the work has come. */
export async function embedSpan(
  encoder: ImageEncoder,
  task: SpanTask,
  onTime: (time: number) => void,
): Promise<SpanResult> {
  const { ffmpeg, model, video, span, rate, threads } = task;
  const errors: string[] = [];
  const hardware = task.gpu && video.width * video.height >= HARDWARE_FROM_PIXELS;
  const options = {
    rate,
    size: workingSize(video, model.shape),
    threads,
    hardware,
    onEnd: (more: string[]) => errors.push(...more),
  };
  const isNew = changeDetector();
  const kept: Thumbnail[] = [];
  const halves: Uint8Array[] = [];
  const waiting: Picture[] = [];
  const flush = async (): Promise<void> => void halves.push(toFloat16(await encoder.embed(waiting.splice(0))));
  let latest = span.start;
  let failure: string | null = null;

  const take = async ({ time, picture, thumbnail }: Frame): Promise<void> => {
    onTime((latest = time));
    if (!isNew(picture)) return;
    kept.push({ time, jpeg: thumbnail! });
    if (waiting.push(fitToShape(picture, model.shape)) === BATCH) await flush();
  };
  try {
    for await (const frame of sampleSpan(ffmpeg, video, span, options)) await take(frame);
  } catch (error) {
    if (codeOf(error) !== 'unreadable') throw error;
    failure = messageOf(error);
  }
  await flush();

  const note =
    noteFor(video, errors) ?? (failure && 'Part of the file could not be decoded. The rest has been indexed.');
  return {
    times: Float64Array.from(kept, ({ time }) => time),
    end: note && span.last ? Math.min(span.end, latest + longestGap(rate)) : Math.max(span.end, latest),
    halves: Buffer.concat(halves),
    thumbnails: withinBudget(kept, span.start),
    note,
    failure,
  };
}
