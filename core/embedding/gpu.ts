// A GPU is used only if it is faster than the processor and gives the same vectors. It may be absent, emulated, wrong, or lost in the middle of a video.
import { logFailure } from '../base/log.ts';
import type { Picture } from '../base/picture.ts';
import { cosinesBetween } from './eight-bit/agreement.ts';

/** How one of ONNX Runtime's GPU providers fared against the processor. */
export interface Trial {
  provider: string;
  outcome: 'faster' | 'slower' | 'different' | 'failed' | 'absent';
}

export interface Device {
  /** The execution provider now in use, such as `cpu` or `dml`. */
  readonly provider: string;
  /** Left out if no GPU was looked for. */
  readonly trials?: Trial[];
}

export interface ImageEncoder extends Device {
  /** Takes pictures of the model's shape, and returns their unit vectors end to end. */
  embed(pictures: Picture[]): Promise<Float32Array>;
  close(): Promise<void>;
}

type Open = (provider: string) => Promise<ImageEncoder>;

/** Half precision passes; anything further off must not share a library with the CPU's vectors. */
const MIN_AGREEMENT = 0.995;

/** The providers in ONNX Runtime's own binaries for each system, best first. */
export function gpuProviders(platform: NodeJS.Platform): string[] {
  if (platform === 'win32') return ['dml', 'webgpu'];
  return platform === 'darwin' ? ['webgpu', 'coreml'] : ['cuda', 'webgpu'];
}

/**
 * The first provider that gives the CPU's vectors for `probes` in less time, or else the CPU. `cpuSpeedup` is how many
 * times as fast the CPU would really be, in eight bits.
 */
export async function openFastest(
  open: Open,
  providers: string[],
  probes: Picture[],
  cpuSpeedup = 1,
): Promise<ImageEncoder> {
  const cpu = await open('cpu');
  const trials: Trial[] = [];
  for (const provider of providers) {
    const gpu = await open(provider).catch(() => null);
    const outcome = gpu ? await compare(gpu, cpu, probes, cpuSpeedup).catch(failed) : 'absent';
    trials.push({ provider, outcome });
    if (gpu && outcome === 'faster') {
      await cpu.close();
      return withReturnToCpu(gpu, open, trials);
    }
    await gpu?.close().catch(() => {});
  }
  return { ...cpu, trials };
}

function failed(error: unknown): 'failed' {
  logFailure('GPU', error);
  return 'failed';
}

async function compare(
  gpu: ImageEncoder,
  cpu: ImageEncoder,
  probes: Picture[],
  cpuSpeedup: number,
): Promise<Trial['outcome']> {
  const [tried, reference] = [await timed(gpu, probes), await timed(cpu, probes)];
  const dimension = reference.vectors.length / probes.length;
  const agrees = cosinesBetween(tried.vectors, reference.vectors, dimension).every((cosine) => cosine >= MIN_AGREEMENT);
  if (!agrees) return 'different';
  return tried.milliseconds < reference.milliseconds / cpuSpeedup ? 'faster' : 'slower';
}

async function timed(
  encoder: ImageEncoder,
  probes: Picture[],
): Promise<{ vectors: Float32Array; milliseconds: number }> {
  // The first run compiles shaders.
  await encoder.embed(probes);
  const start = performance.now();
  return { vectors: await encoder.embed(probes), milliseconds: performance.now() - start };
}

function withReturnToCpu(gpu: ImageEncoder, open: Open, trials: Trial[]): ImageEncoder {
  let current = gpu;
  return {
    trials,
    get provider() {
      return current.provider;
    },
    async embed(pictures) {
      try {
        return await current.embed(pictures);
      } catch (error) {
        if (current !== gpu) throw error;
        trials.splice(-1, 1, { provider: gpu.provider, outcome: failed(error) });
        current = await open('cpu');
        await gpu.close().catch(() => {});
        return current.embed(pictures);
      }
    },
    close: () => current.close(),
  };
}
