import { expect, test, vi } from 'vitest';
import { openTextEncoder } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { LensMaker } from '../../core/search/relevance/lens-maker.ts';
import { unpackLens } from '../../core/search/relevance/packed-lens.ts';
import { THINGS } from '../../core/search/relevance/prompts.ts';
import { colourModel } from '../support/colour-model.ts';
import { publishedModel } from '../support/published-models.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a model with CLIP’s interface embeds the whole bank once, however many ask', async () => {
  const folder = scratchFolder();
  publishedModel(folder, 'clip');
  const model = await resolveModel(folder);
  const encoderOf = vi.fn(openTextEncoder);
  const [maker, progress] = [new LensMaker(encoderOf), []];
  const [packed] = await Promise.all([
    maker.packedLensOf(model),
    maker.packedLensOf(model, (share) => progress.push(share)),
  ]);
  const { things, subjects } = unpackLens(packed, model.dimension);
  // This model adds up its letters, so it cannot tell anagrams apart.
  expect(things.length).toBeGreaterThan(0.95 * THINGS.length);
  expect(subjects.filter((subject) => subject.every((x) => x === 0))).toEqual([]);
  expect([progress.length > 3, progress.at(-1)]).toEqual([true, 1]);
  expect(Buffer.from((await maker.packedLensOf(model)).buffer).equals(Buffer.from(packed.buffer))).toBe(true);
  expect(encoderOf).toHaveBeenCalledOnce();
}, 120_000);

test('a lens that was made while the model was failing is not kept', async () => {
  const model = await resolveModel(colourModel(scratchFolder(), 2, { unlevelled: true }));
  const closed = await openTextEncoder(model);
  await closed.close();
  expect(unpackLens(await new LensMaker(async () => closed).packedLensOf(model), model.dimension)).toBeNull();
  const open = await openTextEncoder(model);
  expect(unpackLens(await new LensMaker(async () => open).packedLensOf(model), model.dimension).things).toHaveLength(5);
});
