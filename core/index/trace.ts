/** What happened to each frame of a batch, in columns that all threads write to. */
export interface Trace {
  /** The distance from the frame before, in the settings' metric. */
  step: Float32Array;
  /** λ. NaN at the start of a segment. */
  ratio: Float32Array;
  distances: Uint32Array;
  /** The controller's width for a warm start, and efC otherwise. */
  width: Uint16Array;
  /** The candidates that the search kept: less than the width where `beamShare` or following narrowed it, and 0 for a rider. */
  beam: Uint16Array;
  /** A place in `ACTIONS`. */
  action: Uint8Array;
  thread: Uint8Array;
  /** 1 where a warm start followed the frame before, without descending through the upper layers. */
  followed: Uint8Array;
}

export function newTrace(count: number): Trace {
  const buffer = new SharedArrayBuffer(19 * count);
  return {
    step: new Float32Array(buffer, 0, count),
    ratio: new Float32Array(buffer, 4 * count, count),
    distances: new Uint32Array(buffer, 8 * count, count),
    width: new Uint16Array(buffer, 12 * count, count),
    beam: new Uint16Array(buffer, 14 * count, count),
    action: new Uint8Array(buffer, 16 * count, count),
    thread: new Uint8Array(buffer, 17 * count, count),
    followed: new Uint8Array(buffer, 18 * count, count),
  };
}
