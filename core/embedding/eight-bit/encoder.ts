// Embeds with the eight-bit tower for as long as a sample of the same frames agrees in float32. For worker processes alone.
import { rm } from 'node:fs/promises';
import { logFailure } from '../../base/log.ts';
import type { Picture } from '../../base/picture.ts';
import {
  encoderOn,
  type ImageEncoder,
  oneCallAtATime,
  openImageEncoder,
  openOnProvider,
  picturesPerRun,
} from '../encoders.ts';
import type { Model } from '../model-folder.ts';
import { readSubgraph } from '../onnx/subgraph.ts';
import { openSession } from '../session.ts';
import { cosinesBetween, meets, REQUIRED } from './agreement.ts';
import { isWithdrawn, type MeasuredVerdict, readVerdict, saveVerdict, towerPathIn } from './cache.ts';
import { embedInStages } from './stages.ts';

export interface EncoderChoice {
  model: Model;
  threads: number;
  gpu: boolean;
  /** The folder of the model's eight-bit tower. Without one, the processor works in float32. */
  eightBit?: string | null;
}

/** Reading the float32 weights costs as much as several frames, so frames are checked a few at a time. */
const FRAMES_PER_CHECK = 4;
/** One frame in this many is sampled. A worker starts at the first, and moves on with each check that agrees. */
const SAMPLING_INTERVALS = [2, 64, 256];
/** The mean is over this many of the latest cosines, so that a long good record cannot hide a change. */
const REMEMBERED_COSINES = 32;

/** Compares a sample of the frames with float32, and keeps the verdict up to date. */
class SpotCheck {
  readonly #model: Model;
  readonly #folder: string;
  #verdict: MeasuredVerdict;
  #sample: { picture: Picture; vector: Float32Array }[] = [];
  #agreedInARow = 0;
  #unsampled = 0;

  constructor(model: Model, folder: string, verdict: MeasuredVerdict) {
    this.#model = model;
    this.#folder = folder;
    this.#verdict = verdict;
  }

  /** Takes every batch with its eight-bit vectors. False once any worker has withdrawn the tower. */
  async passes(pictures: Picture[], vectors: Float32Array): Promise<boolean> {
    const { dimension } = this.#model;
    const interval = SAMPLING_INTERVALS[this.#agreedInARow] ?? SAMPLING_INTERVALS.at(-1)!;
    for (const [row, picture] of pictures.entries()) {
      if (++this.#unsampled < interval) continue;
      this.#unsampled = 0;
      const vector = vectors.slice(row * dimension, (row + 1) * dimension);
      this.#sample.push({ picture: { ...picture, rgb: Uint8Array.from(picture.rgb) }, vector });
    }
    if (this.#sample.length >= FRAMES_PER_CHECK) await this.#check();
    return this.#verdict.outcome === 'accepted' && !isWithdrawn(this.#folder);
  }

  async #check(): Promise<void> {
    const model = this.#model;
    const sample = this.#sample.splice(0);
    const expected = await embedInStages(
      readSubgraph(model.image),
      model,
      sample.map(({ picture }) => picture),
    );
    const found = cosinesBetween(
      Float32Array.from(sample.flatMap(({ vector }) => [...vector])),
      expected,
      model.dimension,
    );
    this.#agreedInARow = meets(found, REQUIRED) ? this.#agreedInARow + 1 : 0;
    // Other workers add to the same record.
    const saved = await readVerdict(this.#folder);
    const before = saved?.outcome === 'accepted' ? saved : this.#verdict;
    const cosines = [...before.cosines, ...found].slice(-REMEMBERED_COSINES);
    const outcome = meets(cosines, REQUIRED) ? 'accepted' : 'withdrawn';
    this.#verdict = { ...before, outcome, cosines, framesCompared: before.framesCompared + found.length };
    await saveVerdict(this.#folder, this.#verdict).catch((error: unknown) => logFailure('eight-bit tower', error));
  }
}

/** The tower as it is, with no checks. Its weights are so small that half the usual batch is as quick, in less memory. */
export async function openTower(model: Model, folder: string, threads: number): Promise<ImageEncoder> {
  const source = { path: towerPathIn(folder), output: model.image.output };
  const session = await openSession(source, { dimension: model.dimension, threads, provider: 'cpu' });
  return encoderOn(session, model, 'cpu', Math.ceil(picturesPerRun(model) / 2));
}

async function openChecked(
  model: Model,
  threads: number,
  folder: string,
  verdict: MeasuredVerdict,
): Promise<ImageEncoder> {
  const openFloat = (): Promise<ImageEncoder> => openOnProvider(model, 'cpu', threads);
  /** A tower that does not load or run is deleted, so that it is made again. */
  const discard = async (error: unknown): Promise<void> => {
    logFailure('eight-bit tower', error);
    await rm(towerPathIn(folder), { force: true }).catch(() => {});
  };
  let current: ImageEncoder;
  try {
    current = await openTower(model, folder, threads);
  } catch (error) {
    await discard(error);
    return openFloat();
  }
  let check: SpotCheck | null = new SpotCheck(model, folder, verdict);
  return {
    provider: 'cpu',
    async embed(pictures) {
      if (!check) return current.embed(pictures);
      let failure: unknown;
      try {
        const vectors = await current.embed(pictures);
        if (await check.passes(pictures, vectors)) return vectors;
      } catch (error) {
        failure = error;
      }
      const float = await openFloat();
      // If float32 fails too, the pictures are at fault and the tower stays.
      const vectors = await float.embed(pictures).catch(async (error: unknown) => {
        await float.close();
        throw error;
      });
      await current.close();
      current = float;
      check = null;
      if (failure) await discard(failure);
      return vectors;
    },
    close: () => current.close(),
  };
}

/** The quickest that is allowed of the graphics card, the eight-bit tower and float32. */
export async function openIndexingEncoder({ model, threads, gpu, eightBit }: EncoderChoice): Promise<ImageEncoder> {
  const verdict = eightBit ? await readVerdict(eightBit) : null;
  if (!eightBit || verdict?.outcome !== 'accepted') return openImageEncoder(model, { threads, gpu });
  const device = gpu ? await openImageEncoder(model, { threads, gpu, cpuSpeedup: verdict.speedup }) : null;
  if (device && device.provider !== 'cpu') return device;
  await device?.close();
  return oneCallAtATime({ ...(await openChecked(model, threads, eightBit, verdict)), trials: device?.trials });
}
