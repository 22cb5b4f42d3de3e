// Checks that a model has intact files, repeats its vectors, and matches words to pictures. For worker processes alone.
import { join } from 'node:path';
import { catalogueEntry } from '../../models/catalogue.ts';
import { dot } from '../base/dot.ts';
import { messageOf } from '../base/errors.ts';
import { openImageEncoder, openTextEncoder } from './encoders.ts';
import { isIntact } from './install.ts';
import type { Model } from './model-folder.ts';
import { CARD_COLOURS, testCard } from './test-cards.ts';

export interface Check {
  name: string;
  ok: boolean;
  detail: string;
}

/** The least cosine between a picture embedded alone and in a batch. */
const MIN_REPEAT_COSINE = 0.99;

async function checkFiles({ id, folder }: Model): Promise<Check[]> {
  const entry = catalogueEntry(id);
  if (!entry) return [];
  const damaged: string[] = [];
  for (const file of Object.values(entry.files))
    if (!(await isIntact(join(folder, file.path), file))) damaged.push(file.path);
  const detail =
    damaged.length > 0 ? `${damaged.join(' and ')} must be installed again` : 'all match their pinned hashes';
  return [{ name: 'Files', ok: damaged.length === 0, detail }];
}

/**
 * Every pair of colours is a two-way choice: each word should prefer its own card, compared with how the other word
 * sees the two. That cancels any liking for one card, and random weights pass all 15 pairs very rarely.
 */
function checkMeaning(names: string[], cards: Float32Array[], words: Float32Array[]): Check {
  const score = (word: number, card: number): number => dot(words[word]!, cards[card]!);
  const pairs = names.flatMap((_, a) => names.slice(0, a).map((__, b) => [a, b] as const));
  const confused = pairs.filter(([a, b]) => score(a, a) + score(b, b) <= score(a, b) + score(b, a) + 1e-4);
  const list = confused.slice(0, 3).map(([a, b]) => `${names[a]} from ${names[b]}`);
  const detail =
    confused.length > 0 ? `it cannot tell ${list.join(', ')}` : `it tells ${names.length} colours apart by name`;
  return { name: 'Words match pictures', ok: confused.length === 0, detail };
}

async function checkVectors(model: Model): Promise<Check[]> {
  const names = Object.keys(CARD_COLOURS);
  const pictures = Object.values(CARD_COLOURS).map((colour) => testCard(model.shape, colour));
  const image = await openImageEncoder(model, { threads: 1 });
  const cards: Float32Array[] = [];
  for (const picture of pictures) cards.push(await image.embed([picture]));
  const again = await image.embed(pictures).finally(() => image.close());
  const text = await openTextEncoder(model);
  const words = await Promise.all(names.map(async (name) => (await text.embed(`a ${name} circle`)).vector)).finally(
    () => text.close(),
  );
  const agreement = Math.min(...cards.map((card, row) => dot(card, again, row * model.dimension)));
  return [
    { name: 'Runs', ok: true, detail: `both towers give vectors of ${model.dimension} numbers` },
    {
      name: 'Steady',
      ok: agreement >= MIN_REPEAT_COSINE,
      detail: `a picture embedded twice has a cosine of ${agreement.toFixed(3)} with itself`,
    },
    checkMeaning(names, cards, words),
  ];
}

export async function verifyModel(model: Model): Promise<{ ok: boolean; checks: Check[] }> {
  const failed = (error: unknown): Check[] => [{ name: 'Runs', ok: false, detail: messageOf(error) }];
  const checks = [...(await checkFiles(model)), ...(await checkVectors(model).catch(failed))];
  return { ok: checks.every(({ ok }) => ok), checks };
}
