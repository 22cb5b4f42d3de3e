// The graph as a file: a checksummed header, then the memory's stored regions. docs/storage.md has the format.
import { type FileHandle, open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import * as z from 'zod';
import { writeFileAtomically } from '../base/atomic-file.ts';
import { ReelseekError } from '../base/errors.ts';

const MAGIC = 'RSKGRAPH';
/** Version 1 has 8-bit codes and no cells, and is otherwise the same. */
const VERSION = 2;
/** The magic, then the version, the description's length and its checksum. */
const PREFIX_BYTES = 20;
const MAX_DESCRIPTION_BYTES = 65_536;

const descriptionSchema = z.object({
  tag: z.string(),
  dimension: z.int().positive(),
  bits: z.literal([4, 8]).default(8),
  degree: z.int().positive(),
  capacity: z.int().positive(),
  size: z.int().nonnegative(),
  cells: z.int().nonnegative().default(0),
  checksum: z.int(),
});

export type Description = Omit<z.infer<typeof descriptionSchema>, 'checksum'>;

export function damagedSnapshot(path: string, cause: string): ReelseekError {
  return new ReelseekError('snapshot-unusable', `Could not load the graph "${path}": ${cause}. Build it again.`);
}

function checksumOf(regions: readonly Uint8Array[]): number {
  return regions.reduce((sum, region) => (region.length > 0 ? crc32(region, sum) : sum), 0);
}

export async function writeSnapshot(path: string, description: Description, regions: Uint8Array[]): Promise<void> {
  const json = Buffer.from(JSON.stringify({ ...description, checksum: checksumOf(regions) }));
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC);
  prefix.writeUInt32LE(VERSION, 8);
  prefix.writeUInt32LE(json.length, 12);
  prefix.writeUInt32LE(crc32(json), 16);
  await writeFileAtomically(path, [prefix, json, ...regions]);
}

async function fill(file: FileHandle, target: Uint8Array): Promise<boolean> {
  for (let filled = 0; filled < target.length;) {
    const { bytesRead } = await file.read(target, filled, target.length - filled, null);
    if (bytesRead === 0) return false;
    filled += bytesRead;
  }
  return true;
}

async function readDescription(file: FileHandle, path: string): Promise<z.infer<typeof descriptionSchema>> {
  const prefix = Buffer.alloc(PREFIX_BYTES);
  if (!(await fill(file, prefix)) || prefix.toString('latin1', 0, 8) !== MAGIC) {
    throw damagedSnapshot(path, 'it is not a snapshot');
  }
  const version = prefix.readUInt32LE(8);
  if (version < 1 || version > VERSION) throw damagedSnapshot(path, `its format is version ${version}`);
  const json = Buffer.alloc(Math.min(prefix.readUInt32LE(12), MAX_DESCRIPTION_BYTES));
  const intact = json.length > 0 && (await fill(file, json)) && crc32(json) === prefix.readUInt32LE(16);
  const description = intact ? descriptionSchema.safeParse(JSON.parse(json.toString())).data : undefined;
  // No checksum covers the version, but a description has `cells` only from version 2 on.
  if (!description || json.includes('"cells":') !== version > 1) throw damagedSnapshot(path, 'its header is damaged');
  return description;
}

/** Reads the header, asks `regionsFor` where the content goes, and reads it there. */
export async function readSnapshot(
  path: string,
  regionsFor: (description: Description) => Uint8Array[],
): Promise<void> {
  const file = await open(path);
  try {
    const description = await readDescription(file, path);
    const regions = regionsFor(description);
    for (const region of regions) if (!(await fill(file, region))) throw damagedSnapshot(path, 'it is cut short');
    if (checksumOf(regions) !== description.checksum) throw damagedSnapshot(path, 'its checksum does not match');
  } finally {
    await file.close();
  }
}
