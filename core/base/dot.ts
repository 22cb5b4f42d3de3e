/** The dot product of `vector` with the row that starts at `offset`. Of unit vectors, it is their cosine. */
export function dot(vector: Float32Array, rows: Float32Array, offset = 0): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i]! * rows[offset + i]!;
  return sum;
}
