import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readStream } from '../streams/real.ts';
import { measureRelevance } from './measure.ts';
import { withAllowedNoise } from './noise.ts';
import { measureQueryTime } from './query-time.ts';
import { readBank, readSet } from './sets.ts';

export interface RelevanceOptions {
  set?: string;
  bank?: string;
  time?: boolean;
  noise?: boolean;
  stream: string;
}

/** `shared` holds the usual sets and their bank. Without `set`, the figures of both, and Flickr8k's at the top. */
export async function relevanceOf(
  { set, bank, time, noise, stream }: RelevanceOptions,
  shared: string,
): Promise<object> {
  if (time) return measureQueryTime(readStream(stream), readBank(bank ?? join(shared, 'bank')).named);
  const measure = (folder: string): Promise<object> => {
    const beside = join(folder, '..', 'bank');
    return measureRelevance(
      noise ? withAllowedNoise(readSet(folder)) : readSet(folder),
      readBank(bank ?? (existsSync(beside) ? beside : join(shared, 'bank'))),
    );
  };
  if (set) return measure(set);
  return { ...(await measure(join(shared, 'flickr8k'))), caltech101: await measure(join(shared, 'caltech101')) };
}
