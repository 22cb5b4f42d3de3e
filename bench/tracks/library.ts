// What the tracks' benchmarks share: indexing through the engine, and the data's own account of its files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../../core/engine/contract/api.ts';
import { type IndexedTrackName, indexedTrackSchema } from '../../core/engine/contract/tracks.ts';
import { openEngine } from '../../core/engine/engine.ts';

/** Of this process, and of all its descendants that have ended. Only Linux tells of those. */
function cpuSeconds(): number {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)!.split(' ');
  return fields.slice(11, 15).reduce((ticks, field) => ticks + Number(field), 0) / 100;
}

export async function withApi<Result>(library: string, work: (api: Api) => Promise<Result>): Promise<Result> {
  const engine = await openEngine({ library, model: 'starter' });
  return work(engine.api).finally(() => engine.close());
}

/** Indexes the pictures, and returns the CPU seconds that one track then takes, with starting workers and loading models. */
export async function costOfTrack(track: IndexedTrackName, library: string, paths: string[]): Promise<number> {
  await withApi(library, (api) => api.index({ paths, without: indexedTrackSchema.options }));
  const before = cpuSeconds();
  await withApi(library, (api) => api.index({ paths, with: [track] }));
  return cpuSeconds() - before;
}

/** From the columns `file` and `truth` of the folder's `SOURCES.tsv`. */
export function truthsIn(folder: string): { file: string; truth: string }[] {
  const lines = readFileSync(join(folder, 'SOURCES.tsv'), 'utf8').split('\n').filter(Boolean);
  const [header = [], ...rows] = lines.map((line) => line.split('\t'));
  return rows.map((row) => ({
    file: join(folder, row[header.indexOf('file')]!),
    truth: row[header.indexOf('truth')] ?? '',
  }));
}
