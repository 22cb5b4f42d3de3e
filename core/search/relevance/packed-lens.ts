// A lens as one array, which is how it is kept on disk and sent between processes.
import type { Lens } from './lens.ts';
import { COMMON_SUBJECTS } from './subjects.ts';
import { rowsIn } from '../vectors.ts';

/** No lens is an empty array. */
export function packLens(lens: Lens | null): Float32Array {
  if (!lens) return new Float32Array();
  const { resolution, centre, drift, whitening, subjects, things } = lens;
  const rows = [centre, drift, ...whitening, ...subjects, ...things];
  const packed = new Float32Array(1 + rows.length * centre.length);
  packed[0] = resolution;
  rows.forEach((row, at) => packed.set(row, 1 + at * centre.length));
  return packed;
}

export function unpackLens(packed: Float32Array, dimension: number): Lens | null {
  if (packed.length === 0) return null;
  const [centre, drift, ...rows] = rowsIn(packed.subarray(1), dimension);
  const whitening = rows.splice(0, dimension);
  const subjects = rows.splice(0, COMMON_SUBJECTS.length);
  return { resolution: packed[0]!, centre: centre!, drift: drift!, whitening, subjects, things: rows };
}
