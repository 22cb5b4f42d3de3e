// Files are made in a hidden folder beside their destination and moved there once all are whole.
import { lstat, mkdir, mkdtemp, rename, rm, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf, ReelseekError } from '../base/errors.ts';
import { isAtOrUnder } from '../base/paths.ts';
import { type ExportJob, filesOfExport, stillFormat } from './plan.ts';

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

async function requireRoom(job: ExportJob, { overwrite, isFootage }: Delivery): Promise<void> {
  for (const path of filesOfExport(job)) {
    const found = await lstat(path).catch(() => null);
    if (!found) continue;
    if (found.isDirectory()) throw new ReelseekError('invalid', `"${path}" is a folder. Give the name of a file.`);
    if ((await isSource(job, path)) || (await isFootage(path))) {
      throw new ReelseekError(
        'is-footage',
        `"${path}" is your footage, which Reelseek never overwrites. Choose another name.`,
      );
    }
    if (!overwrite) throw new ReelseekError('exists', `"${path}" already exists.`);
  }
}

/** Takes away the folders that were made for an export that failed, if they are still empty. */
async function removeMade(folder: string, firstMade: string | undefined): Promise<void> {
  for (let path = folder; firstMade && isAtOrUnder(path, firstMade); path = dirname(path))
    await rmdir(path).catch(() => {});
}

export async function deliver(
  job: ExportJob,
  delivery: Delivery,
  render: (staging: string) => Promise<string[]>,
): Promise<{ files: string[]; notes: string[] }> {
  if (job.format === 'still' && !stillFormat(job.destination)) {
    throw new ReelseekError('invalid', `A still is a .png or a .jpg, and "${basename(job.destination)}" is neither.`);
  }
  await requireRoom(job, delivery);
  const files = filesOfExport(job);
  const folder = dirname(files[0]!);
  const unwritable = (error: unknown): never => {
    throw new ReelseekError(
      'export-failed',
      `Could not write to "${folder}": ${messageOf(error)}. Choose another folder.`,
    );
  };
  const firstMade = await mkdir(folder, { recursive: true }).catch(unwritable);
  const staging = await mkdtemp(join(folder, '.reelseek-export-')).catch(unwritable);
  try {
    const notes = await render(staging);
    await requireRoom(job, delivery);
    for (const file of files) await rename(join(staging, basename(file)), file);
    return { files, notes };
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 5 });
    await removeMade(folder, firstMade);
  }
}
