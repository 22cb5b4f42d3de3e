// Embeds the bank and fits a model's lens, in the query worker. The result is kept in the data folder, as a cache.
import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import { FAMILIES } from '../../../models/families.ts';
import { writeFileAtomically } from '../../base/atomic-file.ts';
import { dataHome } from '../../base/data-home.ts';
import { codeOf } from '../../base/errors.ts';
import type { TextEncoder } from '../../embedding/encoders.ts';
import type { Model } from '../../embedding/model-folder.ts';
import { type Bank, fitLens } from './lens.ts';
import { SENTENCES, THINGS } from './prompts.ts';
import { COMMON_SUBJECTS, SUBJECT_PROMPTS } from './subjects.ts';
import { rowsIn } from '../vectors.ts';
import { packLens } from './packed-lens.ts';

type OnProgress = (progress: number) => void;

/** Change this with anything in `fitLens` or `packLens` that changes what they give. */
const FITTING = 1;
const CHECKSUM_BYTES = 4;
const PROMPTS = [...new Set([...THINGS, ...SENTENCES, ...SUBJECT_PROMPTS])];

/** A table of words, such as the starter's, has cosines that its maker defined. If it states their levels, those hold. */
export function statesItsLevels({ text, scores }: Model): boolean {
  const isDefault = Object.values(FAMILIES).some((family) => isDeepStrictEqual(family.scores.text, scores.text));
  return text.style === 'words' && !isDefault;
}

async function cachePathOf({ text, dimension }: Model): Promise<string> {
  const files = await Promise.all([text.path, text.tokenizer].map((path) => stat(path)));
  const versions = files.map(({ size, mtimeMs }) => [size, mtimeMs]);
  const identity = JSON.stringify([FITTING, PROMPTS, COMMON_SUBJECTS, text, dimension, versions]);
  return join(dataHome(), 'lenses', `${createHash('sha256').update(identity).digest('hex').slice(0, 32)}.lens`);
}

async function readCache(path: string): Promise<Float32Array | undefined> {
  const file = await readFile(path).catch(() => Buffer.alloc(0));
  const body = file.subarray(CHECKSUM_BYTES);
  const isWhole = file.length >= CHECKSUM_BYTES && file.readUInt32LE(0) === crc32(body, FITTING);
  return isWhole ? new Float32Array(Uint8Array.from(body).buffer) : undefined;
}

/** Failing to write it, as on a full disk, only costs the next start some time. */
async function writeCache(path: string, packed: Float32Array): Promise<void> {
  const body = new Uint8Array(packed.buffer);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(body, FITTING));
  await writeFileAtomically(path, [checksum, body]).catch(() => {});
}

type Embedded = { named: Map<string, Float32Array>; hadFault: boolean };

/**
 * Leaves out the prompts that the model can make nothing of. The encoder is asked for each time, as a search with
 * another model closes it.
 */
async function embedSingly(encoder: () => Promise<TextEncoder>): Promise<Embedded> {
  const embedded: Embedded = { named: new Map(), hadFault: false };
  for (const prompt of PROMPTS) {
    const open = await encoder();
    try {
      embedded.named.set(prompt, (await open.embed(prompt)).vector);
    } catch (error) {
      embedded.hadFault ||= codeOf(error) !== 'unknown-words';
    }
  }
  return embedded;
}

async function embedPrompts(
  model: Model,
  encoder: () => Promise<TextEncoder>,
  onProgress: OnProgress,
): Promise<Embedded> {
  const open = await encoder();
  try {
    const vectors = await open.embedAll(PROMPTS, (done) => onProgress(done / (PROMPTS.length + 1)));
    return {
      named: new Map(rowsIn(vectors, model.dimension).map((vector, at) => [PROMPTS[at]!, vector])),
      hadFault: false,
    };
  } catch {
    return embedSingly(encoder);
  }
}

function bankOf(named: Embedded['named']): Bank {
  const vectorsOf = (prompts: readonly string[]): Float32Array[] =>
    prompts.flatMap((prompt) => named.get(prompt) ?? []);
  return { things: vectorsOf(THINGS), sentences: vectorsOf(SENTENCES), named };
}

export class LensMaker {
  readonly #encoderOf: (model: Model) => Promise<TextEncoder>;
  readonly #underWay = new Map<string, { packed: Promise<Float32Array>; listeners: OnProgress[] }>();

  constructor(encoderOf: (model: Model) => Promise<TextEncoder>) {
    this.#encoderOf = encoderOf;
  }

  /** Joins the work if it has been begun already. `onProgress` hears nothing if the lens is in the cache. */
  async packedLensOf(model: Model, onProgress?: OnProgress): Promise<Float32Array> {
    if (statesItsLevels(model)) return packLens(null);
    const path = await cachePathOf(model);
    if (!this.#underWay.has(path)) {
      const listeners: OnProgress[] = [];
      const packed = this.#make(model, path, (progress) => listeners.forEach((listener) => listener(progress)));
      this.#underWay.set(path, { packed: packed.finally(() => this.#underWay.delete(path)), listeners });
    }
    const { packed, listeners } = this.#underWay.get(path)!;
    if (onProgress) listeners.push(onProgress);
    return packed;
  }

  async #make(model: Model, path: string, onProgress: OnProgress): Promise<Float32Array> {
    const cached = await readCache(path);
    if (cached) return cached;
    onProgress(0);
    const { named, hadFault } = await embedPrompts(model, () => this.#encoderOf(model), onProgress);
    const packed = packLens(fitLens(bankOf(named)));
    // A fault may pass, so what was made in spite of one is not kept.
    if (!hadFault) await writeCache(path, packed);
    onProgress(1);
    return packed;
  }
}
