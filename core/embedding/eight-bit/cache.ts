// Where a model's eight-bit tower is kept, with this computer's verdict on it. It is all made again if it is deleted.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { writeFileAtomically } from '../../base/atomic-file.ts';
import { dataHome } from '../../base/data-home.ts';
import type { Model } from '../model-folder.ts';

const measuredSchema = z.object({
  /** `withdrawn` is a tower that was accepted, and later disagreed on the user's frames. */
  outcome: z.enum(['accepted', 'slower', 'different', 'withdrawn']),
  /** The linear layers that are worth quantising, and how many of them are. */
  layers: z.int(),
  eightBitLayers: z.int(),
  /** Float32's processor time over its own. */
  speedup: z.number(),
  /** How many frames both towers have embedded, and the cosines of the latest. */
  framesCompared: z.int(),
  cosines: z.array(z.number()).min(1),
});
const verdictSchema = z.union([measuredSchema, z.object({ outcome: z.literal('unsupported'), cause: z.string() })]);

export type MeasuredVerdict = z.infer<typeof measuredSchema>;
export type Verdict = z.infer<typeof verdictSchema>;

/** Raise this with any change that should make existing towers again. */
const RECIPE = 1;
const VERDICT_FILE = 'verdict.json';
/** A file of its own, so that a worker whose check has just passed cannot write over it. */
const WITHDRAWAL_FILE = 'withdrawn.json';

const hashOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);

const towersOf = ({ path }: Model['image']): string => join(dataHome(), 'eight-bit', hashOf(path));

/** Deletes what was made from this model's file before, whatever the circumstances were. */
export async function deleteTowersOf({ image }: Model): Promise<void> {
  await rm(towersOf(image), { recursive: true, force: true });
}

/** Other weights, another processor or another ONNX Runtime get another folder. */
export async function cacheFolderOf({ key, image }: Model): Promise<string> {
  const { size, mtimeMs } = await stat(image.path);
  const runtime = createRequire(import.meta.url)('onnxruntime-node/package.json') as { version: string };
  const circumstances = hashOf(RECIPE, key, size, mtimeMs, runtime.version, process.arch, cpus()[0]?.model);
  return join(towersOf(image), circumstances);
}

export const towerPathIn = (folder: string): string => join(folder, 'vision_model.onnx');

export const isWithdrawn = (folder: string): boolean => existsSync(join(folder, WITHDRAWAL_FILE));

/** Null if there is none, if it is damaged, or if the tower that it accepted has gone. */
export async function readVerdict(folder: string): Promise<Verdict | null> {
  try {
    const text = await readFile(join(folder, isWithdrawn(folder) ? WITHDRAWAL_FILE : VERDICT_FILE), 'utf8');
    const verdict = verdictSchema.parse(JSON.parse(text));
    return verdict.outcome === 'accepted' && !existsSync(towerPathIn(folder)) ? null : verdict;
  } catch {
    return null;
  }
}

export async function saveVerdict(folder: string, verdict: Verdict): Promise<void> {
  const name = verdict.outcome === 'withdrawn' ? WITHDRAWAL_FILE : VERDICT_FILE;
  await writeFileAtomically(join(folder, name), JSON.stringify(verdict));
}
