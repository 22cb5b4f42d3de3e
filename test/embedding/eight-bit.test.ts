import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { agreementOf, cosinesBetween } from '../../core/embedding/eight-bit/agreement.ts';
import { cacheFolderOf, readVerdict, towerPathIn } from '../../core/embedding/eight-bit/cache.ts';
import { openIndexingEncoder } from '../../core/embedding/eight-bit/encoder.ts';
import { whyNotQuantisable } from '../../core/embedding/eight-bit/layers.ts';
import { makeTower } from '../../core/embedding/eight-bit/make.ts';
import { quantise } from '../../core/embedding/eight-bit/weights.ts';
import { openImageEncoder } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { newValue } from '../../core/embedding/onnx/schema.ts';
import { publishedModel } from '../support/published-models.ts';
import { scratchFolder } from '../support/scratch.ts';
import * as made from '../support/transformers.ts';

const { blotches, fragile, SMALL, transformer } = made;
const UNSEEN = blotches(8, { seed: 2 });

/** Towers this small may be slower in eight bits, and a test times nothing, so any speed will do. */
async function judged(model, minSpeedup = 0) {
  const folder = await cacheFolderOf(model);
  return { model, folder, verdict: await makeTower({ model, folder, pictures: blotches(16), minSpeedup }) };
}

async function embed(model, pictures, path = model.image.path) {
  const encoder = await openImageEncoder({ ...model, image: { ...model.image, path } }, { threads: 1 });
  return encoder.embed(pictures).finally(() => encoder.close());
}

async function agreement(model, path) {
  return agreementOf(cosinesBetween(await embed(model, UNSEEN), await embed(model, UNSEEN, path), model.dimension));
}

async function expectToAgree({ model, folder, verdict }) {
  expect(verdict).toMatchObject({ outcome: 'accepted' });
  const { mean, least } = await agreement(model, towerPathIn(folder));
  expect(mean).toBeGreaterThan(0.999);
  expect(least).toBeGreaterThan(0.995);
}

const indexingEncoder = ({ model, folder }) => openIndexingEncoder({ model, threads: 1, gpu: false, eightBit: folder });

test('on a loud graph ordinary quantisation fails, and ours agrees with every layer in eight bits', async () => {
  const model = await transformer();
  const installed = readFileSync(model.image.path);
  const ordinary = await transformer(made.ordinarilyQuantised);
  expect((await agreement(model, ordinary.image.path)).mean).toBeLessThan(0.95);
  const tower = await judged(model);
  await expectToAgree(tower);
  // The patches, two whole blocks, and the query, key and value of the last, after which only the class token is left.
  expect(tower.verdict).toMatchObject({ layers: 16, eightBitLayers: 16 });
  expect(readFileSync(model.image.path).equals(installed)).toBe(true);
});

describe('a tower is quantised when it has', () => {
  const forms = {
    'Gemm with transposed and scaled weights': made.asGemm,
    'weights behind Transpose and Identity': made.behindTranspose,
    'weights in Constant nodes': made.asConstantNodes,
    'operator set 18': (model) => void (model.opsetImport[0].version = 18),
    'a fixed batch': ({ graph }) => void (graph.input[0] = newValue('pixel_values', 'float32', [3, 3, 64, 64])),
    'weights listed as inputs': ({ graph }) => {
      const floats = graph.initializer.filter(({ dims }) => dims.length === 2);
      graph.input.push(...floats.map(({ name, dims }) => newValue(name, 'float32', dims)));
    },
    'weights as lists of floats': ({ graph }) => {
      for (const tensor of graph.initializer.filter(({ dims }) => dims.length === 2)) {
        tensor.floatData = [...new Float32Array(Uint8Array.from(tensor.rawData).buffer)];
        delete tensor.rawData;
      }
    },
  };
  test.for(Object.entries(forms))('%s', async ([, edit]) => {
    const tower = await judged(await transformer(edit));
    await expectToAgree(tower);
    expect(tower.verdict.eightBitLayers).toBeGreaterThanOrEqual(16);
  });

  test('a pooling head, as SigLIP’s has', async () => {
    const tower = await judged(await transformer(undefined, { ...SMALL, family: 'siglip', dimension: SMALL.width }));
    await expectToAgree(tower);
    expect(tower.verdict.eightBitLayers).toBe(21);
  });
});

test('a frame’s vector is the same alone as in any batch', async () => {
  const { model, folder } = await judged(await transformer());
  const pictures = [...blotches(5), ...blotches(3, { darkest: 250, brightest: 255 }), ...blotches(2, { brightest: 3 })];
  const together = await embed(model, pictures, towerPathIn(folder));
  for (const [row, picture] of pictures.entries()) {
    const alone = await embed(model, [picture], towerPathIn(folder));
    const differences = alone.map((value, at) => Math.abs(value - together[row * model.dimension + at]));
    expect(Math.max(...differences)).toBeLessThan(1e-6);
  }
});

test('no pair of weights can saturate a processor without VNNI, and each is within half a level', () => {
  const weight = fc.float({ min: -1000, max: 1000, noNaN: true }).filter((x) => x === 0 || Math.abs(x) > 1e-20);
  const property = fc.property(fc.array(weight, { minLength: 1, maxLength: 9 }), (column) => {
    const { levels, scales } = quantise({ values: Float32Array.from(column), rows: column.length, columns: 1 });
    for (let row = 0; row < column.length; row += 2)
      expect(255 * Math.abs(levels[row] + (levels[row + 1] ?? 0))).toBeLessThan(2 ** 15);
    for (const [row, value] of column.entries())
      expect(Math.abs(levels[row] * scales[0] - value)).toBeLessThanOrEqual(0.501 * scales[0]);
  });
  fc.assert(property);
});

describe('the judge', () => {
  test('leaves the layers that spoil a tower in float32, and no others', async () => {
    const tower = await judged(await transformer(fragile((index) => index === 5)));
    await expectToAgree(tower);
    expect(tower.verdict.layers - tower.verdict.eightBitLayers).toBe(2);
  });

  test('refuses a tower that cannot be made to agree', async () => {
    const tower = await judged(await transformer(fragile(() => true)));
    expect(tower.verdict.outcome).toBe('different');
    expect(existsSync(towerPathIn(tower.folder))).toBe(false);
    expect(await (await indexingEncoder(tower)).embed(UNSEEN)).toEqual(await embed(tower.model, UNSEEN));
  });

  test('refuses a tower that is not fast enough', async () => {
    expect((await judged(await transformer(), Infinity)).verdict.outcome).toBe('slower');
  });

  test('says why a model is not tried', async () => {
    const reasonFor = async (options) =>
      whyNotQuantisable((await resolveModel(publishedModel(scratchFolder(), 'clip', options).folder)).image);
    expect(await reasonFor({ combined: true })).toMatch(/no transformer/);
    expect(await reasonFor({ quantised: true })).toMatch(/quantised already/);
    expect(whyNotQuantisable((await resolveModel('starter')).image)).toMatch(/no transformer/);
    expect(whyNotQuantisable((await transformer()).image)).toBeNull();
  });

  test('starts again when the weights change, even under a declared name', async () => {
    const { folder } = await transformer();
    const manifest = join(folder, 'reelseek-model.json');
    writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), space: 'mine' }));
    const { model } = await judged(await resolveModel(folder));
    writeFileSync(model.image.path, readFileSync((await transformer(made.asGemm)).image.path));
    expect(await readVerdict(await cacheFolderOf(await resolveModel(folder)))).toBeNull();
  });
});

describe('while indexing', () => {
  test('checks that agree are counted, and frames that disagree take every worker back to float32', async () => {
    const tower = await judged(await transformer(fragile((index) => index === 5, { onlyIfBright: true })));
    const { model, folder } = tower;
    const [first, second, third] = await Promise.all([tower, tower, tower].map(indexingEncoder));
    expect(await first.embed(UNSEEN)).toEqual(await embed(model, UNSEEN, towerPathIn(folder)));
    expect(await readVerdict(folder)).toMatchObject({ outcome: 'accepted', framesCompared: 20 });

    const bright = blotches(8, { darkest: 200, brightest: 255 });
    expect(await second.embed(bright)).toEqual(await embed(model, bright));
    expect(await readVerdict(folder)).toMatchObject({ outcome: 'withdrawn', framesCompared: 24 });
    for (const encoder of [first, third, await indexingEncoder(tower)])
      expect(await encoder.embed(UNSEEN)).toEqual(await embed(model, UNSEEN));
  });

  test('checks go on after the first', async () => {
    const tower = await judged(await transformer(fragile((index) => index === 5, { onlyIfBright: true })));
    const encoder = await indexingEncoder(tower);
    await encoder.embed(UNSEEN);
    const bright = blotches(8, { darkest: 200, brightest: 255 });
    for (let frames = 0; frames < 256; frames += bright.length) await encoder.embed(bright);
    expect((await readVerdict(tower.folder)).outcome).toBe('withdrawn');
  });

  test('a damaged tower gives way to float32, and is to be made again', async () => {
    const tower = await judged(await transformer());
    writeFileSync(towerPathIn(tower.folder), readFileSync(towerPathIn(tower.folder)).subarray(0, 5000));
    expect(await (await indexingEncoder(tower)).embed(UNSEEN)).toEqual(await embed(tower.model, UNSEEN));
    expect(await readVerdict(tower.folder)).toBeNull();
  });
});
