// A worker that never returns to its event loop, as during a long inference.
import { serve } from '../../core/engine/processes/serve.ts';

serve({
  block(_, tell) {
    tell('blocking');
    setTimeout(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0));
    return new Promise(() => {});
  },
});
