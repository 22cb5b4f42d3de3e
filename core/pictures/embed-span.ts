// One span from file to vectors: sample, pass over what has not changed, and embed in batches.
import { codeOf, messageOf } from '../base/errors.ts';
import type { Picture } from '../base/picture.ts';
import { fitToShape, workingSize } from '../base/resize.ts';
import type { VideoInfo } from '../base/video-info.ts';
import type { ImageEncoder } from '../embedding/encoders.ts';
import type { Model } from '../embedding/model-folder.ts';
import type { EmbeddedSpan } from '../library/library.ts';
import type { Thumbnail } from '../library/thumbnails.ts';
import { toFloat16 } from '../library/vector-log.ts';
import type { Frame } from '../media/decode.ts';
import type { Ffmpeg } from '../media/find.ts';
import { isUnindexed } from '../media/probe.ts';
import { proxyFor } from '../media/proxy.ts';
import { readLook, readSamples } from '../media/reading.ts';
import { isCostly, longestGap } from '../media/sampling.ts';
import { BATCH } from './batcher.ts';
import type { PictureSpan } from './plan.ts';
import { FrameSelection } from './selection.ts';
import { EdgeChooser } from './edges.ts';

export interface SpanTask {
  ffmpeg: Ffmpeg;
  model: Model;
  video: VideoInfo;
  span: PictureSpan;
  /** The times of the frames that other spans have stored in and around this one, in order. */
  stored: number[];
  /** Whether to embed the edges too, if the model crops them. */
  withEdges: boolean;
  rate: number;
  threads: number;
  gpu: boolean;
}

export interface SpanResult extends Omit<EmbeddedSpan, 'videoId' | 'spanNumber'> {
  /** What was wrong with the footage, if anything. */
  note: string | null;
  /** Why decoding failed, if it did. What came before the failure is kept. */
  failure: string | null;
}

/** With its vector and its node, a second of footage then takes under 10 kB. Other thumbnails are made on demand. */
const THUMBNAIL_BYTES_PER_SECOND = { look: 1500, fill: 5500, whole: 7000, edges: 0 };
/** A span may spend this far ahead, so that its first frames get thumbnails too. */
const THUMBNAIL_ADVANCE_SECONDS = 2;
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

function withinBudget(frames: readonly Thumbnail[], { start, kind }: PictureSpan): Thumbnail[] {
  let spent = 0;
  return frames.filter(({ time, jpeg }, index) => {
    const affordable =
      (index === 0 && kind !== 'fill') ||
      spent + jpeg.length <= (time - start + THUMBNAIL_ADVANCE_SECONDS) * THUMBNAIL_BYTES_PER_SECOND[kind];
    if (affordable) spent += jpeg.length;
    return affordable;
  });
}

/** Pictures on their way through the model, and the vectors that have come out. */
class Rows {
  readonly #embed: ImageEncoder['embed'];
  readonly #rows: { time: number; halves: Uint8Array }[] = [];
  #waiting: { time: number; picture: Picture }[] = [];

  constructor(embed: ImageEncoder['embed']) {
    this.#embed = embed;
  }

  async add(time: number, picture: Picture): Promise<void> {
    this.#waiting.push({ time, picture });
    if (this.#waiting.length === BATCH) await this.#flush();
  }

  /** In order of time, and rows of the same time in the order that they came. */
  async finish(): Promise<Pick<SpanResult, 'times' | 'halves'>> {
    await this.#flush();
    const rows = this.#rows.toSorted((a, b) => a.time - b.time);
    return {
      times: Float64Array.from(rows, ({ time }) => time),
      halves: Buffer.concat(rows.map(({ halves }) => halves)),
    };
  }

  async #flush(): Promise<void> {
    const batch = this.#waiting;
    this.#waiting = [];
    const halves = toFloat16(await this.#embed(batch.map(({ picture }) => picture)));
    const bytes = halves.length / batch.length;
    this.#rows.push(...batch.map(({ time }, at) => ({ time, halves: halves.subarray(at * bytes, (at + 1) * bytes) })));
  }
}

async function embedFrom(
  encoder: Pick<ImageEncoder, 'embed'>,
  task: SpanTask,
  onTime: (time: number) => void,
): Promise<SpanResult> {
  const { ffmpeg, model, video, span, stored, rate, threads } = task;
  const errors: string[] = [];
  const selection = new FrameSelection(span.start, stored);
  const edges = task.withEdges && model.shape.fit === 'crop' ? new EdgeChooser(model.shape) : null;
  const rows = new Rows((pictures) => encoder.embed(pictures));
  const kept: Thumbnail[] = [];
  let [latest, samples] = [span.start, 0];
  let failure: string | null = null;

  const isWanted = (time: number): boolean => {
    if (span.kind === 'edges' || !isCostly(video, span) || selection.needs(time)) return true;
    samples++;
    edges?.see(time, null);
    return false;
  };
  const take = async ({ time, picture, thumbnail }: Frame): Promise<void> => {
    latest = time;
    samples++;
    onTime(time);
    const verdict = selection.judge(time, picture);
    const isEmbedded = verdict === 'new' && span.kind !== 'edges';
    if (isEmbedded || verdict === 'stored') edges?.see(time, picture);
    if (!isEmbedded) return;
    kept.push({ time, jpeg: thumbnail! });
    await rows.add(time, fitToShape(picture, model.shape));
  };
  const frames = (span.kind === 'look' ? readLook : readSamples)(ffmpeg, video, span, {
    rate,
    size: workingSize(video, model.shape),
    threads,
    hardware: task.gpu && video.width * video.height >= HARDWARE_FROM_PIXELS,
    fixed: stored,
    isWanted,
    onEnd: (more) => errors.push(...more),
  });
  try {
    for await (const frame of frames) await take(frame);
  } catch (error) {
    if (codeOf(error) !== 'unreadable') throw error;
    failure = messageOf(error);
  }
  for (const { time, picture } of edges?.choose(samples, rate) ?? []) await rows.add(time, picture);

  const note =
    noteFor(video, errors) ?? (failure && 'Part of the file could not be decoded. The rest has been indexed.');
  return {
    ...(await rows.finish()),
    end: note && span.last ? Math.min(span.end, latest + longestGap(rate)) : Math.max(span.end, latest),
    thumbnails: withinBudget(kept, span),
    note,
    failure,
  };
}

/** `onTime` is told how far into the video the work has come. */
export async function embedSpan(
  encoder: Pick<ImageEncoder, 'embed'>,
  task: SpanTask,
  onTime: (time: number) => void,
): Promise<SpanResult> {
  const { ffmpeg, video, model } = task;
  // Edges are added to the very frames that the original gave.
  const proxy = task.span.kind === 'edges' ? null : await proxyFor(ffmpeg, video, workingSize(video, model.shape));
  const fromProxy = proxy && (await embedFrom(encoder, { ...task, video: proxy }, onTime));
  return fromProxy && !fromProxy.note ? fromProxy : embedFrom(encoder, task, onTime);
}
