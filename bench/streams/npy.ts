import { readFileSync } from 'node:fs';
import { getFloat16 } from '@petamoriken/float16';
import { messageOf, ReelseekError } from '../../core/base/errors.ts';
import { normalise, rowOf, type Vectors } from './stream.ts';

const MAGIC = '\x93NUMPY';

/** Reads a two-dimensional NumPy file of floats, and normalises each row. */
export function readNpy(path: string): Vectors {
  try {
    return parse(readFileSync(path));
  } catch (error) {
    const advice = 'Give a .npy file of float16, float32 or float64 with one vector a row.';
    throw new ReelseekError('vectors-unreadable', `Could not read "${path}": ${messageOf(error)}. ${advice}`);
  }
}

function parse(file: Buffer): Vectors {
  if (file.length < 12 || file.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('it is not a .npy file');
  const start = file[6] === 1 ? 10 + file.readUInt16LE(8) : 12 + file.readUInt32LE(8);
  const header = file.toString('latin1', 10, start);
  const width = Number(/'descr':\s*'<f([248])'/.exec(header)?.[1]);
  const shape = /'shape':\s*\((\d+),\s*([1-9]\d*),?\)/.exec(header);
  if (!width || !shape) throw new Error('it is not a table of little-endian floats');
  const [rows, dimension] = [Number(shape[1]), Number(shape[2])];
  if (file.length < start + rows * dimension * width) throw new Error('it is cut short');

  const valueAt = valueReader(new DataView(file.buffer, file.byteOffset + start), width);
  const [rowStride, columnStride] = /'fortran_order':\s*True/.test(header) ? [1, rows] : [dimension, 1];
  const vectors = { dimension, count: rows, values: new Float32Array(rows * dimension) };
  for (let row = 0; row < rows; row++) {
    const vector = rowOf(vectors, row);
    for (let i = 0; i < dimension; i++) vector[i] = valueAt(row * rowStride + i * columnStride);
    normalise(vector);
    if (vector.some(Number.isNaN)) throw new Error(`row ${row} is zero or not finite`);
  }
  return vectors;
}

function valueReader(view: DataView, width: number): (index: number) => number {
  if (width === 8) return (index) => view.getFloat64(index * 8, true);
  if (width === 4) return (index) => view.getFloat32(index * 4, true);
  const halves = new DataView(Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits).buffer);
  const widened = Float32Array.from({ length: 2 ** 16 }, (_, bits) => getFloat16(halves, bits * 2, true));
  return (index) => widened[view.getUint16(index * 2, true)]!;
}
