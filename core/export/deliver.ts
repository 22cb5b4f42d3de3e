// Files are made in a hidden folder beside their destination and moved there once they have been checked.
import { lstat, mkdir, mkdtemp, rename, rm, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf, ReelseekError } from '../base/errors.ts';
import { isAtOrUnder } from '../base/paths.ts';
import type { ExportResult } from '../engine/contract/collections.ts';
import { type ExportJob, filesOfExport, type Rendered, stillFormat } from './plan.ts';

export interface Delivery {
  overwrite: boolean;
  /** Asked about a file that is in the way. */
  isFootage: (path: string) => Promise<boolean>;
}

async function isSource({ cuts }: ExportJob, path: string): Promise<boolean> {
  const identity = async (file: string): Promise<string | null> =>
    stat(file, { bigint: true }).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => null,
    );
  const target = await identity(path);
  return target !== null && (await Promise.all(cuts.map(({ video }) => identity(video.path)))).includes(target);
}

/** Fails unless a file may be written at `path`. */
export async function requireRoomFor(path: string, { overwrite, isFootage }: Delivery): Promise<void> {
  const found = await lstat(path).catch(() => null);
  if (!found) return;
  if (found.isDirectory()) throw new ReelseekError('invalid', `"${path}" is a folder. Give the name of a file.`);
  if (await isFootage(path)) {
    throw new ReelseekError(
      'is-footage',
      `"${path}" is your footage, which Reelseek never overwrites. Choose another name.`,
    );
  }
  if (!overwrite) throw new ReelseekError('exists', `"${path}" already exists.`);
}

async function requireRoom(job: ExportJob, files: string[], delivery: Delivery): Promise<void> {
  const isFootage = async (path: string): Promise<boolean> => (await isSource(job, path)) || delivery.isFootage(path);
  for (const path of files) await requireRoomFor(path, { ...delivery, isFootage });
}

/** Takes away the folders that were made for an export that failed, if they are still empty. */
async function removeMade(folder: string, firstMade: string | undefined): Promise<void> {
  for (let path = folder; firstMade && isAtOrUnder(path, firstMade); path = dirname(path))
    await rmdir(path).catch(() => {});
}

/** Fails, leaving nothing behind, unless at least one file could be made. */
export async function deliver(
  job: ExportJob,
  delivery: Delivery,
  render: (staging: string) => Promise<Rendered>,
): Promise<ExportResult> {
  if (job.format === 'still' && !stillFormat(job.destination)) {
    throw new ReelseekError('invalid', `A still is a .png or a .jpg, and "${basename(job.destination)}" is neither.`);
  }
  const planned = filesOfExport(job);
  await requireRoom(job, planned, delivery);
  const folder = dirname(planned[0]!);
  const unwritable = (error: unknown): never => {
    throw new ReelseekError(
      'export-failed',
      `Could not write to "${folder}": ${messageOf(error)}. Choose another folder.`,
    );
  };
  const firstMade = await mkdir(folder, { recursive: true }).catch(unwritable);
  const staging = await mkdtemp(join(folder, '.reelseek-export-')).catch(unwritable);
  try {
    const { names, notes, failed } = await render(staging);
    if (names.length === 0) throw new ReelseekError(failed[0]!.code, failed[0]!.message);
    const files = names.map((name) => join(folder, name));
    await requireRoom(job, files, delivery);
    for (const file of files) await rename(join(staging, basename(file)), file);
    return { files, notes, failed };
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 5 });
    await removeMade(folder, firstMade);
  }
}
