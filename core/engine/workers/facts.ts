// Reads dates, places and cameras. The files are untrusted, so they are parsed here and not in the engine.
import { setFlagsFromString } from 'node:v8';
import { logFailure } from '../../base/log.ts';
import { FactsReader } from '../../facts/read-facts.ts';
import type { FactsJob, FoundFacts } from '../../library/metadata/facts.ts';
import { isHollow } from '../../media/files/walk.ts';
import { failureToLog } from '../processes/faults.ts';
import { serve } from '../processes/serve.ts';

// V8 would spend half a second optimising MediaInfo's WebAssembly after the first file, which takes hundreds of files to
// earn back. With about fifty times the usual budget, it optimises only what stays busy.
setFlagsFromString('--wasm-tiering-budget=100000000');

export interface ReadFacts extends FoundFacts {
  /** The video's files and sidecars that could not be made sense of. */
  failed: string[];
}

const methods = {
  /** Tells each video's facts in turn, so that the engine knows which one a failure belongs to. */
  async read(jobs: FactsJob[], tell: (facts: ReadFacts) => void): Promise<void> {
    const failed: string[] = [];
    const reader = new FactsReader(isHollow, (path, error) => {
      logFailure('facts', failureToLog(path, error));
      failed.push(path);
    });
    for (const job of jobs) {
      const facts = await reader.read(job);
      tell({ ...facts, failed: failed.splice(0) });
    }
  },
};

export type FactsWorker = typeof methods;

serve(methods, { isPrivate: true });
