/** What happened to each frame of a batch, in columns that all threads write to. */
export interface Trace {
  /** The distance from the frame before, in the settings' metric. */
  step: Float32Array;
  /** λ. NaN at the start of a segment. */
  ratio: Float32Array;
  distances: Uint32Array;
  /** The beam that the insertion used. */
  width: Uint16Array;
  /** A place in `ACTIONS`. */
  action: Uint8Array;
  thread: Uint8Array;
}

export function newTrace(count: number): Trace {
  const buffer = new SharedArrayBuffer(16 * count);
  return {
    step: new Float32Array(buffer, 0, count),
    ratio: new Float32Array(buffer, 4 * count, count),
    distances: new Uint32Array(buffer, 8 * count, count),
    width: new Uint16Array(buffer, 12 * count, count),
    action: new Uint8Array(buffer, 14 * count, count),
    thread: new Uint8Array(buffer, 15 * count, count),
  };
}
