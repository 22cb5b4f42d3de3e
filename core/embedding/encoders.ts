// Pictures and text to unit vectors. Import this in worker processes alone: it loads ONNX Runtime.
import type { Picture } from '../base/picture.ts';
import { newQueue } from '../base/queue.ts';
import { pictureFeeds, pictureInput, textFeeds, textInputs } from './feeds.ts';
import { type Device, gpuProviders, type ImageEncoder, openFastest } from './gpu.ts';
import { quantisesDynamically } from './graph-interface.ts';
import type { Model } from './model-folder.ts';
import { writePixelValues } from './pixels.ts';
import { type GraphInput, openSession, type Session } from './session.ts';
import { CARD_COLOURS, testCard } from './test-cards.ts';

export type { ImageEncoder };

export interface TextEncoder {
  embed(text: string): Promise<{ vector: Float32Array; ignoredWords: string[] }>;
  /** The vectors that `embed` gives, end to end, in less time. */
  embedAll(texts: string[], onProgress?: (done: number) => void): Promise<Float32Array>;
  close(): Promise<void>;
}

/** Eight of CLIP's frames. A larger run is no faster, and its memory grows. */
const PIXELS_PER_RUN = 8 * 224 * 224;
const TEXTS_PER_RUN = 32;

export async function openImageEncoder(
  model: Model,
  { threads, gpu = false, cpuSpeedup }: { threads: number; gpu?: boolean; cpuSpeedup?: number },
): Promise<ImageEncoder> {
  const open = (provider: string): Promise<ImageEncoder> => openOnProvider(model, provider, threads);
  const encoder = gpu
    ? await openFastest(open, gpuProviders(process.platform), probesFor(model), cpuSpeedup)
    : await open('cpu');
  return oneCallAtATime(encoder);
}

/** Where a model would run if the GPU were allowed. */
export async function chooseDevice({
  model,
  ...options
}: {
  model: Model;
  threads: number;
  cpuSpeedup?: number;
}): Promise<Device> {
  const encoder = await openImageEncoder(model, { ...options, gpu: true });
  await encoder.close();
  return { provider: encoder.provider, trials: encoder.trials };
}

export async function openTextEncoder(model: Model): Promise<TextEncoder> {
  // Loaded here, so that the workers that embed frames start sooner.
  const { openTokenizer } = await import('./tokenizer.ts');
  const tokenize = await openTokenizer(model);
  const session = await openSession(model.text, { dimension: model.dimension, threads: 1, provider: 'cpu' });
  const { dimension } = model;
  const input = textInputs(session.inputs)[0]!;
  const run = (texts: number[][]): Promise<Float32Array> => {
    const rows = paddedToBatch(texts, input);
    return session.run(textFeeds(session.inputs, rows, model.shape), rows.length);
  };
  return {
    async embed(text) {
      const { ids, ignoredWords } = tokenize(text);
      return { vector: (await run([ids])).slice(0, dimension), ignoredWords };
    },
    async embedAll(texts, onProgress) {
      const tokens = texts.map((text) => tokenize(text).ids);
      const vectors = new Float32Array(texts.length * dimension);
      let done = 0;
      for (const batch of batchesOfOneLength(tokens, rowsPerRun(model.text.path, input, TEXTS_PER_RUN))) {
        const embedded = await run(batch.map((index) => tokens[index]!));
        for (const [row, index] of batch.entries())
          vectors.set(embedded.subarray(row * dimension, (row + 1) * dimension), index * dimension);
        done += batch.length;
        onProgress?.(done);
      }
      return vectors;
    },
    close: () => session.close(),
  };
}

/** Indexes into `tokens`. With no padding, a text's vector cannot depend on the others in its batch. */
function batchesOfOneLength(tokens: number[][], most: number): number[][] {
  const batches: number[][] = [];
  for (const index of [...tokens.keys()].toSorted((a, b) => tokens[a]!.length - tokens[b]!.length)) {
    const last = batches.at(-1);
    if (last && last.length < most && tokens[last[0]!]!.length === tokens[index]!.length) last.push(index);
    else batches.push([index]);
  }
  return batches;
}

/**
 * A graph that quantises as it runs takes its scales from the whole batch, so a vector would depend on its neighbours.
 * Such a graph gets one row at a time.
 */
function rowsPerRun(path: string, input: GraphInput, preferred: number): number {
  return quantisesDynamically(path) ? 1 : (input.axes[0] ?? preferred);
}

/** Repeats a batch until it has as many rows as a graph with a fixed batch demands. */
function paddedToBatch<Row>(batch: Row[], input: GraphInput): Row[] {
  return Array.from({ length: input.axes[0] ?? batch.length }, (_, row) => batch[row % batch.length]!);
}

export function picturesPerRun({ shape }: Model): number {
  return Math.max(1, Math.floor(PIXELS_PER_RUN / (shape.width * shape.height)));
}

export async function openOnProvider(model: Model, provider: string, threads: number): Promise<ImageEncoder> {
  return encoderOn(await openSession(model.image, { dimension: model.dimension, threads, provider }), model, provider);
}

export function encoderOn(
  session: Session,
  model: Model,
  provider: string,
  preferredRows = picturesPerRun(model),
): ImageEncoder {
  const { dimension, shape } = model;
  const input = pictureInput(session.inputs);
  const area = shape.width * shape.height;
  const maxRows = rowsPerRun(model.image.path, input, preferredRows);
  const pixels = new Float32Array((input.axes[0] ?? maxRows) * 3 * area);
  return {
    provider,
    async embed(pictures) {
      const vectors = new Float32Array(pictures.length * dimension);
      for (let start = 0; start < pictures.length; start += maxRows) {
        const batch = pictures.slice(start, start + maxRows);
        const rows = paddedToBatch(batch, input);
        writePixelValues(rows, model, pixels);
        const feed = {
          data: pixels.subarray(0, rows.length * 3 * area),
          axes: [rows.length, 3, shape.height, shape.width],
        };
        const embedded = await session.run(pictureFeeds(session.inputs, feed), rows.length);
        vectors.set(embedded.subarray(0, batch.length * dimension), start * dimension);
      }
      return vectors;
    },
    close: () => session.close(),
  };
}

/** An encoder has one pixel buffer, so calls that overlap must take turns. */
export function oneCallAtATime(encoder: ImageEncoder): ImageEncoder {
  const inTurn = newQueue();
  return {
    trials: encoder.trials,
    get provider() {
      return encoder.provider;
    },
    embed: (pictures) => inTurn(() => encoder.embed(pictures)),
    close: () => inTurn(() => encoder.close()),
  };
}

function probesFor({ shape }: Model): Picture[] {
  return Object.values(CARD_COLOURS).map((colour) => testCard(shape, colour));
}
