// The only file that loads ONNX Runtime. It must not load in the main process or in a worker thread.
import { createRequire } from 'node:module';
import type { Env, InferenceSession, Tensor } from 'onnxruntime-node';
import { dot } from '../base/dot.ts';
import { messageOf, ReelseekError } from '../base/errors.ts';
import { outsideArchive } from '../base/package-paths.ts';
import { unsupportedSystem } from '../base/system.ts';
import { invalidModel } from './invalid-model.ts';
import { encodeModel } from './onnx/schema.ts';
import type { LightModel } from './onnx/subgraph.ts';
import { withWeightsInPlace } from './weights-in-place.ts';

export interface GraphInput {
  name: string;
  /** Null for an axis of any length. */
  axes: (number | null)[];
}

export type Feeds = Record<string, { data: Float32Array | number[]; axes: number[] }>;

export interface Session {
  inputs: GraphInput[];
  /** One unit vector for each of the `rows` that were fed. Numbers become whichever integers the graph takes. */
  run(feeds: Feeds, rows: number): Promise<Float32Array>;
  close(): Promise<void>;
}

export type TensorValue = Pick<Tensor, 'type' | 'data' | 'dims'>;

interface Source {
  path: string;
  output: string;
  /** Opened in place of the file. */
  graph?: LightModel;
}

interface Runtime {
  env: Env;
  InferenceSession: typeof InferenceSession;
  Tensor: typeof Tensor;
}

interface SessionSettings {
  dimension: number;
  threads: number;
  provider: string;
}

export async function openSession(source: Source, { dimension, threads, provider }: SessionSettings): Promise<Session> {
  const { path, output } = source;
  const runtime = loadRuntime();
  const fail = (error: unknown): never => {
    throw invalidModel(path, messageOf(error), error);
  };
  const session = await load(runtime, source, provider, threads).catch(fail);
  const inputs = session.inputMetadata.filter((input) => input.isTensor);

  function tensorOf(name: string, { data, axes }: Feeds[string]): Tensor {
    if (data instanceof Float32Array) return new runtime.Tensor(data, axes);
    const narrow = inputs.some((input) => input.name === name && input.type === 'int32');
    return new runtime.Tensor(narrow ? Int32Array.from(data) : BigInt64Array.from(data, BigInt), axes);
  }

  return {
    inputs: inputs.map(({ name, shape }) => ({
      name,
      axes: shape.map((axis) => (typeof axis === 'number' && axis > 0 ? axis : null)),
    })),
    async run(feeds, rows) {
      const tensors = Object.fromEntries(Object.entries(feeds).map(([name, feed]) => [name, tensorOf(name, feed)]));
      const results = await session.run(tensors, [output]).catch(fail);
      return unitVectors(source, results[output]?.data, rows, dimension);
    },
    close: () => session.release(),
  };
}

/** Checks a tower's output, and scales each of its rows to unit length in place. */
export function unitVectors({ path, output }: Source, vectors: unknown, rows: number, dimension: number): Float32Array {
  if (!(vectors instanceof Float32Array)) throw invalidModel(path, `its output ${output} is not float32`);
  if (vectors.length !== rows * dimension) {
    const width = vectors.length / rows;
    throw invalidModel(path, `its vectors are ${width} wide, not ${dimension}; state "dimension" in a manifest`);
  }
  for (let start = 0; start < vectors.length; start += dimension) {
    if (!normalise(vectors.subarray(start, start + dimension))) {
      throw invalidModel(path, 'it returned NaN, infinity or nothing but zeros');
    }
  }
  return vectors;
}

/** Runs a graph on those of `values` that it takes, with none of the preparation that pays off only over many runs. */
export async function runOnce(
  { model, folder }: LightModel,
  values: Record<string, TensorValue>,
): Promise<Record<string, TensorValue>> {
  const { InferenceSession, Tensor } = loadRuntime();
  const options = optionsFor('cpu', 1, { ...weightsIn(folder), disable_prepacking: '1' });
  const session = await InferenceSession.create(encodeModel(model), {
    ...options,
    graphOptimizationLevel: 'disabled',
    enableCpuMemArena: false,
  });
  try {
    const feeds = session.inputNames.map((name) => {
      const { type, data, dims } = values[name]!;
      return [name, new Tensor(type, data, dims)] as const;
    });
    return await session.run(Object.fromEntries(feeds));
  } finally {
    await session.release();
  }
}

/** Any ONNX graph, as ONNX Runtime gives it, for models that are not a picture model's towers. */
export interface ProcessorSession {
  session: InferenceSession;
  Tensor: typeof Tensor;
}

/** Opens a graph on the processor. The caller ends it with `session.release()`. */
export async function openOnProcessor(path: string, threads: number): Promise<ProcessorSession> {
  const runtime = loadRuntime();
  try {
    const session = await runtime.InferenceSession.create(outsideArchive(path), optionsFor('cpu', threads));
    return { session, Tensor: runtime.Tensor };
  } catch (error) {
    throw invalidModel(path, messageOf(error), error);
  }
}

async function load(
  { InferenceSession }: Runtime,
  { path, graph }: Source,
  provider: string,
  threads: number,
): Promise<InferenceSession> {
  if (graph)
    return InferenceSession.create(encodeModel(graph.model), optionsFor(provider, threads, weightsIn(graph.folder)));
  try {
    const light = provider === 'cpu' && withWeightsInPlace(path);
    if (light)
      return await InferenceSession.create(light.graph, optionsFor(provider, threads, weightsIn(light.folder)));
  } catch {
    // It may still load whole, and if it does not, the error is then about the user's own file.
  }
  return InferenceSession.create(path, optionsFor(provider, threads));
}

function loadRuntime(): Runtime {
  // Otherwise it sends usage events and a device id to Microsoft. It reads this once, as it starts.
  process.env.ORT_DISABLE_TELEMETRY = '1';
  try {
    const runtime = createRequire(import.meta.url)('onnxruntime-node') as Runtime;
    runtime.env.logLevel = 'fatal';
    return runtime;
  } catch (error) {
    const advice =
      process.platform === 'win32' ? 'Install Microsoft’s Visual C++ Redistributable.' : 'Install Reelseek again.';
    throw new ReelseekError(
      'runtime-missing',
      `Could not start ONNX Runtime on ${process.platform} ${process.arch}: ${messageOf(error)}. ${unsupportedSystem() ?? advice}`,
      { cause: error },
    );
  }
}

function weightsIn(folder: string): object {
  return { model_external_initializers_file_folder_path: folder };
}

function optionsFor(provider: string, threads: number, more: object = {}): InferenceSession.SessionOptions {
  return {
    executionProviders: [provider],
    graphOptimizationLevel: 'all',
    executionMode: 'sequential',
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    // Electron's allocator ends the process on the very large blocks that an arena asks for.
    enableCpuMemArena: !process.versions.electron,
    // DirectML does not support memory patterns.
    enableMemPattern: provider !== 'dml',
    // Failures reach us as exceptions; the log would repeat them on the user's terminal.
    logSeverityLevel: 4,
    // A thread that spins while it waits takes its core from FFmpeg.
    extra: { session: { intra_op: { allow_spinning: '0' }, ...more } },
  };
}

/** Scales a vector to unit length in place. False if it has no direction. */
function normalise(vector: Float32Array): boolean {
  const length = Math.sqrt(dot(vector, vector));
  if (!Number.isFinite(length) || length === 0) return false;
  vector.set(vector.map((x) => x / length));
  return true;
}
