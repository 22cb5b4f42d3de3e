// Narrows tens of thousands of groups to the few that may be near a face, by comparing 512 bits of each (SimHash).
import { type Cloud, MOBILENET_WIDTH } from './likeness.ts';

const WORDS = 16;
const SHORTLIST = 16;

/** Which side of 512 fixed planes the centre lies on. Libraries store it, so the planes must not change. */
export function signatureOf({ centre }: Cloud): Int32Array {
  const values = new Float32Array(centre.subarray(0, MOBILENET_WIDTH));
  // No feature is ever negative, so without this all faces would lie on the same side of most planes.
  const mean = values.reduce((sum, x) => sum + x) / values.length;
  for (let i = 0; i < values.length; i++) values[i] = (values[i]! - mean) * (Math.imul(i * i, 0x9e3779b1) < 0 ? -1 : 1);
  // After scrambled signs, a Walsh-Hadamard transform serves as a random rotation.
  for (let half = 1; half < values.length; half *= 2) {
    for (let i = 0; i < values.length; i++) {
      if (i & half) continue;
      const other = values[i + half]!;
      values[i + half] = values[i]! - other;
      values[i]! += other;
    }
  }
  const signature = new Int32Array(WORDS);
  for (let bit = 0; bit < 32 * WORDS; bit++) if (values[bit]! > 0) signature[bit >> 5]! |= 1 << (bit & 31);
  return signature;
}

/** Each byte of the result counts the ones in the same byte of the word. */
function onesByByte(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
}

function differingBits(signature: Int32Array, rows: Int32Array, offset: number): number {
  let bytes = 0;
  for (let word = 0; word < WORDS; word++) bytes = (bytes + onesByByte(signature[word]! ^ rows[offset + word]!)) | 0;
  const halves = (bytes & 0x00ff00ff) + ((bytes >>> 8) & 0x00ff00ff);
  return (halves & 0xffff) + (halves >>> 16);
}

export class Signatures {
  readonly #ids: number[] = [];
  readonly #rowsById = new Map<number, number>();
  #rows = new Int32Array(256 * WORDS);

  set(id: number, signature: Int32Array): void {
    if (!this.#rowsById.has(id)) this.#rowsById.set(id, this.#ids.push(id) - 1);
    if (this.#ids.length * WORDS > this.#rows.length) {
      const rows = new Int32Array(2 * this.#rows.length);
      rows.set(this.#rows);
      this.#rows = rows;
    }
    this.#rows.set(signature, this.#rowsById.get(id)! * WORDS);
  }

  delete(id: number): void {
    const row = this.#rowsById.get(id);
    if (row === undefined) return;
    const last = this.#ids.pop()!;
    this.#rowsById.delete(id);
    if (last === id) return;
    this.#rows.copyWithin(row * WORDS, this.#ids.length * WORDS, (this.#ids.length + 1) * WORDS);
    this.#ids[row] = last;
    this.#rowsById.set(last, row);
  }

  /** The ids of the groups whose signatures are nearest. */
  nearest(signature: Int32Array): number[] {
    const best: { id: number; bits: number }[] = [];
    const rows = this.#rows;
    for (let row = 0, worst = Infinity; row < this.#ids.length; row++) {
      const bits = differingBits(signature, rows, row * WORDS);
      if (bits >= worst) continue;
      best.splice(best.findLastIndex((other) => other.bits <= bits) + 1, 0, { id: this.#ids[row]!, bits });
      if (best.length > SHORTLIST) worst = best.pop()!.bits;
    }
    return best.map(({ id }) => id);
  }
}
