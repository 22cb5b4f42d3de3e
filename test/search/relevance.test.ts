import { readFileSync } from 'node:fs';
import { randomLcg, randomNormal } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureRelevance } from '../../bench/relevance/measure.ts';
import { withAllowedNoise } from '../../bench/relevance/noise.ts';
import { PictureLibrary } from '../../bench/relevance/picture-library.ts';
import { readBank, readSet } from '../../bench/relevance/sets.ts';
import { dot } from '../../core/base/dot.ts';
import { agreementOf } from '../../core/embedding/eight-bit/agreement.ts';
import { packLens, unpackLens } from '../../core/search/relevance/packed-lens.ts';
import { fitLens } from '../../core/search/relevance/lens.ts';
import { SENTENCES, THINGS } from '../../core/search/relevance/prompts.ts';
import { commonSubjectOf } from '../../core/search/relevance/subjects.ts';
import { inverseOf, plus, times, unit } from '../../core/search/vectors.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';

const DIMENSION = 96;

/** Words and pictures lie in two cones, as in CLIP. `cone` is how much of a vector that takes, so it sets the cosines. */
function madeModel(cone) {
  const normal = randomNormal.source(randomLcg(7))();
  const random = () => unit(Float32Array.from({ length: DIMENSION }, normal));
  const [ofWords, ofPictures] = [
    unit(Float32Array.from({ length: DIMENSION }, (_, i) => +(i < 2))),
    unit(Float32Array.from({ length: DIMENSION }, (_, i) => +(i === 1 || i === 2))),
  ];
  const meaning = () => unit(random().fill(0, 0, 3));
  const meanings = Array.from({ length: 30 }, meaning);
  const wordsFor = (what) => unit(plus(what, ofWords, cone));
  return {
    lens: fitLens({ things: Array.from({ length: 200 }, () => wordsFor(meaning())), sentences: [], named: new Map() }),
    prompt: (subject) => ({ text: `thing ${subject}`, vector: wordsFor(meanings[subject]) }),
    picture: (subject, share = 1.2) => unit(plus(unit(plus(meaning(), meanings[subject], share)), ofPictures, cone)),
  };
}

describe.each([0.5, 2, 6])('with a model whose cone is %d', (cone) => {
  const { lens, prompt, picture } = madeModel(cone);
  const mixed = new PictureLibrary(
    lens,
    Array.from({ length: 400 }, (_, row) => picture(row % 20)),
  );
  const rowsOf = (subject) => Array.from({ length: 20 }, (_, at) => subject + 20 * at);

  test('what is there is found clearly, and what is not there is not', async () => {
    const { matches, clear } = await mixed.search(prompt(3));
    expect([matches.toSorted((a, b) => a - b), clear]).toEqual([rowsOf(3), true]);
    for (const absent of [20, 21, 22, 23]) expect((await mixed.search(prompt(absent))).clear).toBe(false);
  });

  test('an exclusion removes its subject and little else', () => {
    const removed = mixed.excludedBy(prompt(3));
    expect(removed).toEqual(expect.arrayContaining(rowsOf(3)));
    expect(removed.length).toBeLessThan(30);
  });

  test.each([1, 50])('a library of %d of one subject finds that subject, and no other', async (size) => {
    const library = new PictureLibrary(
      lens,
      Array.from({ length: size }, () => picture(5)),
    );
    expect(await library.search(prompt(5))).toMatchObject({ matches: { length: size }, clear: true });
    expect((await library.search(prompt(6))).clear).toBe(false);
  });
});

test('a lens survives being packed', () => {
  const { lens } = madeModel(2);
  expect(unpackLens(packLens(lens), DIMENSION)).toEqual({ ...lens, resolution: Math.fround(lens.resolution) });
  expect(unpackLens(packLens(null), DIMENSION)).toBeNull();
});

test('a model that gives every prompt one vector has no lens', () => {
  expect(fitLens({ things: Array(50).fill(Float32Array.of(0.6, 0.8)), sentences: [], named: new Map() })).toBeNull();
});

test('a matrix’s inverse undoes it', () => {
  const vector = fc.float32Array({ min: -1, max: 1, noNaN: true, minLength: 5, maxLength: 5 });
  const property = fc.property(fc.array(vector, { minLength: 5, maxLength: 5 }), vector, (rows, x) => {
    const matrix = rows.map((a, i) => Float32Array.from(rows, (b, j) => dot(a, b) + (i === j ? 0.02 : 0)));
    expect([...times(inverseOf(matrix), times(matrix, x))]).toEqual([...x].map((value) => expect.closeTo(value, 3)));
  });
  fc.assert(property);
});

test('no prompt of the bank counts twice', () => {
  expect(new Set([...THINGS, ...SENTENCES]).size).toBe(THINGS.length + SENTENCES.length);
});

test('a common word is known however it is put, and only when it stands alone', () => {
  const people = ['a person', 'People', ' a photo of  a person', 'someone'].map(commonSubjectOf);
  expect(people).toEqual([0, 0, 0, 0]);
  expect(['at night', 'outdoors'].map(commonSubjectOf)).not.toContain(-1);
  expect(['a person on a bike', 'snowman', 'night club'].map(commonSubjectOf)).toEqual([-1, -1, -1]);
});

describe('on real CLIP vectors', () => {
  const bank = () => readBank(sharedData('relevance', 'bank'));
  /** Every third prompt, which is about as many as the product has, and those that the common words need. */
  const thinned = () => ({ ...bank(), things: bank().things.filter((_, row) => row % 3 === 0) });

  dataTest('the most noise that an eight-bit tower is allowed moves F1 and precision by less than 0.01', async () => {
    const set = { ...readSet(sharedData('relevance', 'flickr8k')), captions: null };
    const noisy = withAllowedNoise(set);
    const { mean, least } = agreementOf(set.pictures.map((picture, row) => dot(picture, noisy.pictures[row])));
    expect([mean, least]).toEqual([expect.closeTo(0.999, 4), expect.closeTo(0.995, 4)]);
    const [before, after] = [await measureRelevance(set, thinned(), 0), await measureRelevance(noisy, thinned(), 0)];
    for (const figure of ['f1', 'f1WithCommonWords', 'meanAveragePrecision'])
      expect(Math.abs(after[figure] - before[figure]), figure).toBeLessThan(0.01);
  });

  dataTest(
    'matches are mostly right, sentences lose nothing, and people can be left out, with another bank too',
    async () => {
      const figures = await measureRelevance(readSet(sharedData('relevance', 'flickr8k')), thinned(), 1);
      expect(figures.f1).toBeGreaterThan(0.7);
      expect(figures.meanAveragePrecision).toBeGreaterThan(0.69);
      expect(figures.absentShownAsClear).toBeLessThanOrEqual(0.15);
      expect(figures.presentShownAsClear).toBeGreaterThanOrEqual(0.8);
      expect(figures.captions.recallAt1).toBeGreaterThanOrEqual(figures.captions.plainRecallAt1);
      expect(figures.captions.rightPictureMatches).toBeGreaterThanOrEqual(0.9);
      expect(figures.excluding['a person'].removed).toBeGreaterThan(0.6);
      expect(figures.excluding['a person'].restRemoved).toBeLessThan(0.15);
      expect(figures.marks.after).toBeGreaterThan(figures.marks.before);
    },
    180_000,
  );

  dataTest(
    '-woman keeps pictures of men, and a library of dogs finds its dogs',
    async () => {
      const { pictures, queries } = readSet(sharedData('relevance', 'flickr8k'));
      const captions = readFileSync(sharedData('relevance', 'flickr8k', 'labels.tsv'), 'utf8')
        .split('\n')
        .slice(1);
      const showing = (one, other) =>
        [...pictures.keys()].filter((row) => one.test(captions[row]) && !other.test(captions[row]));
      const [men, women] = [/\b(man|men|boys?)\b/, /\b(woman|women|lady|girls?|people|crowd)\b/];
      const lens = fitLens(thinned());
      const removed = new PictureLibrary(lens, pictures).excludedBy({
        text: 'woman',
        vector: bank().named.get('a woman'),
      });
      const shareOf = (rows) => rows.filter((row) => removed.includes(row)).length / rows.length;
      expect(shareOf(showing(men, women))).toBeLessThan(0.05);
      expect(shareOf(showing(/\bwoman\b/, men))).toBeGreaterThan(0.6);

      const dog = queries.find(({ text }) => text === 'a dog');
      const { matches, clear } = await new PictureLibrary(
        lens,
        [...dog.present].map((row) => pictures[row]),
      ).search(dog);
      expect([matches.length > 0.8 * dog.present.size, clear]).toEqual([true, true]);
    },
    180_000,
  );
});
