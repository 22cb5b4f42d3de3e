// However common a term is, a search finds what looking at every shot would.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { randomLibrary } from './random-library.ts';

const SEED = Number(process.env.REELSEEK_TEST_SEED ?? 22);
/** One letter in six is wrong, in a word that is five eighths of the phrase. */
const MISHEARD = 0.9 * (1 - (5 / 8) * (0.1 + 1.15 / 6));
const SURE = 0.75;
/** For each part of a query, the field of a shot that it asks about, and what each value scores. */
const PARTS = {
  red: ['colour', { red: 1, 'dull red': 0.925 }],
  green: ['colour', { green: 1 }],
  'said:"thank you"': ['said', { 'Thank you': 1, 'Thank you grandma': 1, 'Thanks you': MISHEARD }],
  'said:grandma': ['said', { 'Thank you grandma': 1, Grandma: 1 }],
  'written:station': ['written', { STATION: 1, 'STATION HOTEL': 1, STATIOM: 0.75 }],
  'written:hotel': ['written', { 'STATION HOTEL': 1 }],
  Anna: ['person', { Anna: 1 }],
  Ben: ['person', { Ben: 1 }],
};

const scoreOf = (part, shot) => PARTS[part][1][shot[PARTS[part][0]]] ?? 0;
const bestFirst = (a, b) => b.score - a.score || a.videoId - b.videoId || a.start - b.start;

function bruteForce(videos, { steps, without, portrait }) {
  const passing = videos.filter(({ width }) => !portrait || width < 100);
  return passing
    .flatMap(({ videoId, shots }) => {
      const allowed = shots.filter((shot) => without.every((part) => scoreOf(part, shot) < SURE));
      const [firsts, seconds] = steps.map((parts) =>
        allowed
          .map((shot) => ({ ...shot, videoId, score: parts.reduce((score, part) => score * scoreOf(part, shot), 1) }))
          .filter(({ score }) => score > 0),
      );
      if (!seconds) return firsts;
      const sequences = firsts.flatMap((first) =>
        seconds
          .filter(({ start }) => start > first.start && start - first.end <= 30)
          .map(({ end, score }) => ({ ...first, end, score: Math.min(score, first.score) }))
          .sort((a, b) => b.score - a.score || a.end - b.end)
          .slice(0, 1),
      );
      const kept = [];
      for (const one of sequences.sort(bestFirst))
        if (kept.every(({ start, end }) => one.start >= end || one.end <= start)) kept.push(one);
      return kept;
    })
    .sort(bestFirst);
}

const bounds = (moments) => moments.map(({ videoId, start, end }) => `${videoId} ${start}-${end}`);

describe('among 18,000 shots, of which most have the same words', () => {
  let folder, videos;
  beforeAll(async () => void ({ folder, videos } = await randomLibrary(SEED, 1500, 12)), 120_000);
  const reader = async () => (await open(folder, { access: 'read' })).api;

  test('joined queries, sequences, exclusions and filters equal brute force', { timeout: 120_000 }, async () => {
    const api = await reader();
    const part = fc.constantFrom(...Object.keys(PARTS));
    const step = fc.uniqueArray(part, { minLength: 1, maxLength: 3, selector: (name) => PARTS[name][0] });
    const query = fc.record({
      steps: fc.oneof({ weight: 3, arbitrary: fc.tuple(step) }, { weight: 1, arbitrary: fc.tuple(step, step) }),
      without: fc.uniqueArray(part, { maxLength: 2 }),
      portrait: fc.boolean(),
      limit: fc.constantFrom(1, 20, 300),
      mode: fc.constantFrom('auto', 'exact'),
    });
    const property = fc.asyncProperty(query, async (asked) => {
      const { steps, without, portrait, limit, mode } = asked;
      const text = [steps.map((parts) => parts.join(' ')).join(' then '), ...without].join(' -');
      const { moments, more } = await api.search({
        text,
        limit,
        mode,
        filters: portrait ? { orientation: 'portrait' } : {},
      });
      const wanted = bruteForce(videos, asked);
      expect([bounds(moments), more], text).toEqual([bounds(wanted.slice(0, limit)), wanted.length > limit]);
    });
    const plain = { without: [], portrait: false, limit: 300, mode: 'auto' };
    const examples = [
      [{ ...plain, steps: [['green', 'said:"thank you"', 'written:station']] }],
      [{ ...plain, steps: [['said:grandma']], without: ['said:"thank you"'] }],
      [{ ...plain, steps: [['green']], without: ['written:station'] }],
    ];
    await fc.assert(property, { seed: SEED, numRuns: 24, examples });
  });

  test('says that there is more beside the pictures, and more than the longest page', async () => {
    const api = await reader();
    const { also, more } = await api.search({ text: 'thank you -Anna', limit: 50 });
    const wanted = bruteForce(videos, { steps: [['said:"thank you"']], without: ['Anna'] });
    expect([bounds(also), more]).toEqual([bounds(wanted.slice(0, 50)), true]);
    expect(await api.search({ text: 'said:"thank you"', limit: 2000 })).toMatchObject({
      more: true,
      notice: expect.stringMatching(/Only the first 2,000 moments/),
    });
  });

  test('says when an exclusion’s track is off, and when a mark is passed over', async () => {
    const api = await reader();
    const search = (request) => api.search({ mode: 'exact', ...request });
    expect((await search({ text: 'green -written:hotel' })).notice).toMatch(/On-screen text is switched off/);
    const right = [{ videoId: 9999, time: 0 }];
    expect((await search({ text: 'green', right })).notice).toMatch(/no longer indexed were passed over/);
    expect((await search({ text: 'said:grandma', right })).notice).toMatch(/steers only the pictures/);
  });
});

test('a phrase is still found, and still excluded, once newer footage says it 3,100 times', async () => {
  const { footage, library } = newPlaces();
  const clock = (second) => new Date(second * 1000).toISOString().slice(11, 19);
  sceneVideo(join(footage, 'old.mp4'), 'red 10');
  writeFileSync(join(footage, 'old.srt'), '1\n00:00:01,000 --> 00:00:03,000\nThank you grandma\n');
  const { api } = await open(library);
  const found = async (text) => (await api.search({ text })).moments.map(({ path }) => basename(path));
  await api.index({ paths: [footage] });
  expect(await found('red said:"thank you"')).toEqual(['old.mp4']);

  sceneVideo(join(footage, 'new.mp4'), 'blue 32');
  const cues = Array.from({ length: 3100 }, (_, at) => {
    const time = `${clock(Math.floor(at / 100))},${String(at % 100).padStart(2, '0')}`;
    return `${at + 1}\n${time}0 --> ${time}9\nThank you number ${at}\n`;
  });
  writeFileSync(join(footage, 'new.srt'), cues.join('\n'));
  await api.index({ paths: [footage] });
  expect(await found('red said:"thank you"')).toEqual(['old.mp4']);
  expect(await found('said:grandma -said:"thank you"')).toEqual([]);
  const [{ videoId }] = (await api.search({ text: 'said:number' })).moments;
  expect((await api.matchCurve({ text: 'thank you', videoId })).also).toHaveLength(3100);
});
