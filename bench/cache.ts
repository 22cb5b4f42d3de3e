import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';

/** A path outside the checkout for what the benchmark builds or embeds once. `REELSEEK_BENCH_CACHE` moves it. */
export function cachePath(name: string): string {
  const folder = process.env.REELSEEK_BENCH_CACHE || envPaths('reelseek-bench', { suffix: '' }).cache;
  mkdirSync(folder, { recursive: true });
  return join(folder, name);
}

/** A short name for the inputs of a cached file, so that changed inputs never find a stale one. */
export function cacheKey(...inputs: string[]): string {
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 12);
}

/** Gives `work` an empty folder, and deletes it afterwards. */
export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(cachePath('scratch-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
