// Pictures and text to unit vectors. Import this in worker processes alone: it loads ONNX Runtime.
import type { Picture } from '../base/picture.ts';
import { newQueue } from '../base/queue.ts';
import { gpuProviders, type ImageEncoder, openFastest } from './gpu.ts';
import type { Model } from './model-folder.ts';
import { writePixelValues } from './pixels.ts';
import { type Feeds, type GraphInput, openSession } from './session.ts';
import { CARD_COLOURS, testCard } from './test-cards.ts';
import { openTokenizer } from './tokenizer.ts';

export type { ImageEncoder };

export interface TextEncoder {
  embed(text: string): Promise<{ vector: Float32Array; ignoredWords: string[] }>;
  close(): Promise<void>;
}

/** Eight of CLIP's frames. A larger run is no faster, and its memory grows. */
const PIXELS_PER_RUN = 8 * 224 * 224;

export async function openImageEncoder(
  model: Model,
  { threads, gpu = false }: { threads: number; gpu?: boolean },
): Promise<ImageEncoder> {
  const open = (provider: string): Promise<ImageEncoder> => openOnProvider(model, provider, threads);
  const encoder = gpu ? await openFastest(open, gpuProviders(process.platform), probesFor(model)) : await open('cpu');
  return oneCallAtATime(encoder);
}

export async function openTextEncoder(model: Model): Promise<TextEncoder> {
  const tokenize = await openTokenizer(model);
  const session = await openSession(model.text, { dimension: model.dimension, threads: 1, provider: 'cpu' });
  return {
    async embed(text) {
      const { ids, ignoredWords } = tokenize(text);
      return { vector: await session.run(textFeeds(session.inputs, ids), 1), ignoredWords };
    },
    close: () => session.close(),
  };
}

async function openOnProvider(model: Model, provider: string, threads: number): Promise<ImageEncoder> {
  const { dimension, shape } = model;
  const session = await openSession(model.image, { dimension, threads, provider });
  const [input] = session.inputs;
  const area = shape.width * shape.height;
  const fixedRows = input?.axes[0];
  const maxRows = fixedRows ?? Math.max(1, Math.floor(PIXELS_PER_RUN / area));
  const pixels = new Float32Array(maxRows * 3 * area);
  return {
    provider,
    async embed(pictures) {
      const vectors = new Float32Array(pictures.length * dimension);
      for (let start = 0; start < pictures.length; start += maxRows) {
        const batch = pictures.slice(start, start + maxRows);
        const rows = fixedRows ?? batch.length;
        writePixelValues(
          Array.from({ length: rows }, (_, row) => batch[row % batch.length]!),
          model,
          pixels,
        );
        const feed = { data: pixels.subarray(0, rows * 3 * area), axes: [rows, 3, shape.height, shape.width] };
        const embedded = await session.run({ [input?.name ?? 'pixel_values']: feed }, rows);
        vectors.set(embedded.subarray(0, batch.length * dimension), start * dimension);
      }
      return vectors;
    },
    close: () => session.close(),
  };
}

/** An encoder has one pixel buffer, so calls that overlap must take turns. */
function oneCallAtATime(encoder: ImageEncoder): ImageEncoder {
  const inTurn = newQueue();
  return {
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

/** Exports differ in what they take beside the ids, and feeding an input that a graph lacks is an error. */
function textFeeds(inputs: GraphInput[], ids: number[]): Feeds {
  const valueAt = (input: string, position: number): number => {
    if (input === 'attention_mask') return position < ids.length ? 1 : 0;
    if (input === 'position_ids') return position;
    return input === 'token_type_ids' ? 0 : (ids[position] ?? 0);
  };
  const length = inputs[0]?.axes[1] ?? ids.length;
  return Object.fromEntries(
    inputs.map(({ name }) => [name, { data: Array.from({ length }, (_, at) => valueAt(name, at)), axes: [1, length] }]),
  );
}
