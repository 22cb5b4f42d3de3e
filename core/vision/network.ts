import { builtPath, outsideArchive } from '../base/package-paths.ts';
import { openOnProcessor } from '../embedding/session.ts';
import type { Planes } from './cut-out.ts';

export interface Output {
  values: Float32Array;
  axes: readonly number[];
}

/** A network that comes with Reelseek and looks at one picture at a time. */
export interface Network {
  /** The outputs, in the order of the network's file. */
  run(planes: Planes): Promise<Output[]>;
  close(): Promise<void>;
}

/** The detectors halve a picture five times, so its sides must be multiples of this. */
const STRIDE = 32;
const ROUNDING = 1e-6;

export const inputSide = (pixels: number): number => STRIDE * Math.max(1, Math.ceil(pixels / STRIDE - ROUNDING));

/** `path` is under dist/. One thread is enough, as there is a worker for each core. */
export async function openNetwork(...path: string[]): Promise<Network> {
  const { session, Tensor } = await openOnProcessor(outsideArchive(builtPath(...path)), 1);
  return {
    async run({ values, width, height }) {
      const outputs = await session.run({ [session.inputNames[0]!]: new Tensor(values, [1, 3, height, width]) });
      return session.outputNames.map((name) => ({
        values: outputs[name]!.data as Float32Array,
        axes: outputs[name]!.dims,
      }));
    },
    close: () => session.release(),
  };
}
