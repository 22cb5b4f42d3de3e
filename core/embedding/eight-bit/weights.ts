// The arithmetic that prepares a linear layer for eight bits. A trained transformer has a few input channels that are far
// louder than the rest, and would take the whole range. Two changes of basis tame them and leave the layer's function as
// it was: smoothing (Xiao and others, SmoothQuant, 2023) and rotation (Ashkboos and others, QuaRot, 2024).

/** Row by row. A layer's weights have a row for each input channel, and a column for each output. */
export interface Matrix {
  values: Float32Array;
  rows: number;
  columns: number;
}

export interface QuantisedWeights {
  levels: Int8Array;
  /** What one level is worth, in each column. */
  scales: Float32Array;
}

export const MAX_LEVEL = 127;
/**
 * An x86 processor without VNNI adds the products of two neighbouring rows in 16 bits, which saturate. With inputs of up
 * to 255, they cannot if the two weights sum to at most 128. One level of that is left for rounding.
 */
const MAX_PAIR_LEVEL = 127;
/** A channel that was nearly silent in the sample may not be so in other pictures, so it counts as this share of the median. */
const QUIETEST_CHANNEL = 0.1;
/** Likewise for a row of weights, only so that a row of zeros divides nothing by zero. */
const QUIETEST_ROW = 1e-3;
/** A longer run spreads a loud value more thinly, and takes longer to rotate. */
const LONGEST_ROTATION = 64;

export function transposed({ values, rows, columns }: Matrix): Matrix {
  const result = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) result[column * rows + row] = values[row * columns + column]!;
  }
  return { values: result, rows: columns, columns: rows };
}

/** Adds each channel's share of each token's energy to `energies`. So a loud token counts no more than any other. */
export function addChannelEnergies(energies: Float64Array, tokens: Float32Array): void {
  const channels = energies.length;
  for (let start = 0; start < tokens.length; start += channels) {
    let total = 0;
    for (let at = start; at < start + channels; at++) total += tokens[at]! * tokens[at]!;
    if (total === 0) continue;
    for (let channel = 0; channel < channels; channel++) {
      const value = tokens[start + channel]!;
      energies[channel]! += (value * value) / total;
    }
  }
}

/** The square roots of `energies` as multiples of their median, and no less than `least`. */
function relativeLoudness(energies: Float64Array, least: number): Float64Array {
  const heard = energies.filter((energy) => energy > 0).sort();
  const median = heard[heard.length >> 1] ?? 1;
  return energies.map((energy) => Math.max(least, Math.sqrt(energy / median)));
}

/** What to multiply each input channel by, so that it and its weights in all these layers are equally loud. */
export function smoothingGains(channelEnergies: Float64Array, layers: readonly Matrix[]): Float32Array {
  const rowEnergies = new Float64Array(channelEnergies.length);
  for (const { values, rows, columns } of layers) {
    for (let row = 0; row < rows; row++) {
      let energy = 0;
      for (let at = row * columns; at < (row + 1) * columns; at++) energy += values[at]! * values[at]!;
      rowEnergies[row]! += energy;
    }
  }
  const channels = relativeLoudness(channelEnergies, QUIETEST_CHANNEL);
  const rows = relativeLoudness(rowEnergies, QUIETEST_ROW);
  return Float32Array.from(channels, (loudness, channel) => Math.sqrt(rows[channel]! / loudness));
}

/** Undoes the gains, in place. */
export function divideRows({ values, rows, columns }: Matrix, gains: Float32Array): void {
  for (let row = 0; row < rows; row++) {
    const factor = 1 / gains[row]!;
    for (let at = row * columns; at < (row + 1) * columns; at++) values[at]! *= factor;
  }
}

/** How many channels are rotated together: a power of two that divides their number. */
export function rotationSize(channels: number): number {
  let size = LONGEST_ROTATION;
  while (channels % size !== 0) size /= 2;
  return size;
}

/** Multiplies each run of `size` rows by the orthonormal Hadamard matrix, which is its own inverse, in place. */
export function rotateRows({ values, rows, columns }: Matrix, size: number): void {
  for (let distance = 1; distance < size; distance *= 2) {
    const offset = distance * columns;
    for (let row = 0; row < rows; row++) {
      if (row & distance) continue;
      for (let at = row * columns; at < (row + 1) * columns; at++) {
        const upper = values[at]!;
        const lower = values[at + offset]!;
        values[at] = (upper + lower) * Math.SQRT1_2;
        values[at + offset] = (upper - lower) * Math.SQRT1_2;
      }
    }
  }
}

export function hadamardMatrix(size: number): Float32Array {
  const values = new Float32Array(size * size);
  for (let row = 0; row < size; row++) values[row * size + row] = 1;
  rotateRows({ values, rows: size, columns: size }, size);
  return values;
}

/** Rounds each column to the finest levels that no processor saturates on. */
export function quantise({ values, rows, columns }: Matrix): QuantisedWeights {
  const scales = new Float32Array(columns);
  for (let row = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column++) {
      const first = values[row * columns + column]!;
      const second = row + 1 < rows ? values[(row + 1) * columns + column]! : 0;
      const forEach = Math.max(Math.abs(first), Math.abs(second)) / MAX_LEVEL;
      scales[column] = Math.max(scales[column]!, forEach, Math.abs(first + second) / MAX_PAIR_LEVEL);
    }
  }
  const levelsPerUnit = Float64Array.from(scales, (scale) => (scale > 0 ? 1 / scale : 0));
  const levels = new Int8Array(values.length);
  for (let start = 0; start < values.length; start += columns) {
    for (let column = 0; column < columns; column++) {
      // Several times as quick as Math.round.
      levels[start + column] = Math.floor(values[start + column]! * levelsPerUnit[column]! + 0.5);
    }
  }
  return { levels, scales };
}
