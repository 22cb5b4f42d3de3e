import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dot } from '../../core/base/dot.ts';
import { findMoments } from '../../core/search/find.ts';
import { parseQuery } from '../../core/search/parse.ts';
import { combine } from '../../core/search/target.ts';

const scale = { background: 0.1, floor: 0.4, strong: 0.9 };
const axis = (at) => ({ vector: Float32Array.from([0, 1, 2], (other) => Number(other === at)), scale });
const target = (at, ...excluded) => ({ ...axis(at), excluded: excluded.map(axis) });

/** Videos as lists of frames, a second apart. A frame is its three scores. They are stored in runs of five. */
function search(videos, steps, limit, allowed = (_videoId) => true) {
  const frames = videos.flatMap((video, videoId) =>
    video.map((scores, time) => ({ videoId, time, vector: Float32Array.from([0, 1, 2], (at) => scores[at] ?? 0) })),
  );
  const source = {
    videoOf: (row) => frames[row].videoId,
    runsOf: (videoId) =>
      frames.flatMap((frame, firstRow) => {
        const times = frames
          .slice(firstRow, firstRow + 5)
          .filter((other) => other.videoId === videoId)
          .map(({ time }) => time);
        return frame.videoId === videoId && frame.time % 5 === 0 ? { firstRow, times, end: times.at(-1) + 1 } : [];
      }),
    read: (firstRow, count) =>
      Float32Array.from(frames.slice(firstRow, firstRow + count).flatMap(({ vector }) => [...vector])),
  };
  const nearest = async (vector, k) =>
    frames
      .flatMap((frame, id) => (allowed(frame.videoId) ? { id, score: dot(vector, frame.vector) } : []))
      .sort((a, b) => b.score - a.score || a.id - b.id)
      .slice(0, k);
  return findMoments(source, nearest, steps, limit);
}

const spans = ({ moments }) => moments.map(({ videoId, start, time, end }) => [videoId, start, time, end]);
const shot = (...scores) => scores.map((score) => [score]);

describe('moments', () => {
  test('one long shot is one moment, and leaves room for the next video', async () => {
    const long = Array.from({ length: 500 }, (_, at) => [0.9 - Math.abs(at - 200) / 5000]);
    expect(spans(await search([long, shot(0, 0.5, 0)], [target(0)], 2))).toEqual([
      [0, 0, 200, 500],
      [1, 1, 1, 2],
    ]);
  });

  test('a moment carries on over a short dip, and a longer one parts it', async () => {
    expect(spans(await search([shot(0.8, 0, 0, 0.7, 0, 0, 0, 0.6)], [target(0)], 9))).toEqual([
      [0, 0, 0, 4],
      [0, 7, 7, 8],
    ]);
  });

  test('a moment is found behind any number of better frames that are excluded', async () => {
    const last = 300_000;
    const source = {
      videoOf: (row) => Number(row === last),
      videoIds: () => [0, 1],
      runsOf: (videoId) => [{ firstRow: videoId * last, times: [0], end: 1 }],
      read: (row) => (row === last ? Float32Array.of(0.5, 0, 0) : Float32Array.of(0.9, 0.9, 0)),
    };
    const nearest = async (_, k) =>
      Array.from({ length: Math.min(k, last + 1) }, (__, id) => ({ id, score: source.read(id)[0] }));
    expect(spans(await findMoments(source, nearest, [target(0, 1)], 1))).toEqual([[1, 0, 0, 1]]);
  });

  test('nothing is returned when nothing matches well', async () => {
    expect(await search([shot(0.39, 0.2)], [target(0)], 9)).toEqual({ moments: [], more: false });
  });

  test('an excluded thing rules a frame out, and a hint of it lowers the rank', async () => {
    const { moments } = await search([[[0.9, 0.5]], [[0.8, 0.35]], [[0.75, 0]]], [target(0, 1)], 9);
    expect(moments.map(({ videoId }) => videoId)).toEqual([2, 1]);
  });

  test('a sequence needs its steps in order, close together and in one video', async () => {
    const [a, b, gap] = [[0.8, 0], [0, 0.7], (seconds) => Array(seconds).fill([0, 0])];
    const videos = [[a, ...gap(5), b], [b, ...gap(5), a], [a, ...gap(40), b], [a], [b]];
    expect((await search(videos, [target(0), target(1)], 9)).moments).toEqual([
      { videoId: 0, start: 0, time: 0, end: 7, score: expect.closeTo(0.7) },
    ]);
  });
});

/** The definition of a moment, applied to every frame. */
function everyMoment(videos, at) {
  return videos.flatMap((video, videoId) => {
    const scores = video.map((frame) => Math.fround(frame[at]));
    return scores.flatMap((score, time) => {
      const near = scores.flatMap((other, when) => (other >= 0.1 + (score - 0.1) / 2 ? when : []));
      const reach = near.filter((when) =>
        near.every(
          (other, place) =>
            other < Math.min(when, time) || other >= Math.max(when, time) || near[place + 1] - other <= 3,
        ),
      );
      const best = reach.every((when) => scores[when] < score || (scores[when] === score && when >= time));
      return score >= 0.4 && best ? { videoId, time, start: reach[0], end: reach.at(-1) + 1, score } : [];
    });
  });
}

function everySequence(firsts, seconds) {
  const pairs = firsts.flatMap((a) => {
    const joined = seconds.filter((b) => b.videoId === a.videoId && b.start > a.start && b.start - a.end <= 30);
    return joined
      .map((b) => ({ ...a, end: Math.max(a.end, b.end), score: Math.min(a.score, b.score) }))
      .sort((x, y) => y.score - x.score || x.end - y.end)
      .slice(0, 1);
  });
  const apart = (kept, next) =>
    kept.every((other) => other.videoId !== next.videoId || other.end <= next.start || next.end <= other.start);
  return ranked(pairs).reduce((kept, next) => (apart(kept, next) ? [...kept, next] : kept), []);
}

const ranked = (moments) => moments.toSorted((a, b) => b.score - a.score || a.videoId - b.videoId || a.time - b.time);

test('filtered searches and sequences equal brute force on generated libraries', async () => {
  const score = fc.oneof(
    { weight: 3, arbitrary: fc.constant(0) },
    { weight: 1, arbitrary: fc.integer({ min: 0, max: 40 }).map((x) => x / 40) },
  );
  const scene = fc
    .tuple(score, score, fc.integer({ min: 1, max: 6 }))
    .map(([a, b, length]) => Array(length).fill([a, b]));
  const videos = fc.array(
    fc.array(scene, { maxLength: 25, size: 'max' }).map((scenes) => scenes.flat()),
    { minLength: 1, maxLength: 8 },
  );
  const property = fc.asyncProperty(
    videos,
    fc.integer({ min: 1, max: 6 }),
    fc.nat(255),
    async (library, limit, mask) => {
      const allowed = (videoId) => (mask >> videoId) % 2 === 0;
      const [firsts, seconds] = [0, 1].map((at) => everyMoment(library, at).filter(({ videoId }) => allowed(videoId)));
      for (const [steps, all] of [
        [[target(0)], ranked(firsts)],
        [[target(0), target(1)], everySequence(firsts, seconds)],
      ]) {
        expect(await search(library, steps, limit, allowed)).toEqual({
          moments: all.slice(0, limit),
          more: all.length > limit,
        });
      }
    },
  );
  await fc.assert(property, { numRuns: 150 });
});

test('words and a picture count alike, however differently their scores spread', () => {
  const words = { ...axis(0), scale: { background: 0.2, floor: 0.23, strong: 0.3 } };
  const picture = { ...axis(1), scale: { background: 0.4, floor: 0.6, strong: 0.9 } };
  const both = combine(words, picture);
  expect(dot(both.vector, Float32Array.of(0.3, 0.4, 0))).toBeCloseTo(dot(both.vector, Float32Array.of(0.2, 0.9, 0)));
  expect(dot(both.vector, Float32Array.of(0.23, 0.6, 0))).toBeCloseTo(both.scale.floor);
});

test.each([
  ['beach -people', ['beach'], ['people']],
  ['a dog, and then a car', ['a dog', 'a car'], []],
  ['"now and then" -"red car" t-shirt -5 degrees', ['now and then t-shirt -5 degrees'], ['red car']],
  ['then  dog THEN', ['dog'], []],
  ['  - ', ['-'], []],
])('reads the query %j', (text, steps, excluded) => {
  expect(parseQuery(text)).toEqual({ steps, excluded });
});
