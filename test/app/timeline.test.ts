// Where the timeline's handles may lie, and what it shows.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextFrame, nextWord, snapped, withPoint } from '../../renderer/player/timeline/snap.ts';
import { holds, openingView, shareOf, showing, wholeOf, zoomed } from '../../renderer/player/timeline/view.ts';

const words = [
  { start: 2.03, end: 2.41, text: 'happy ' },
  { start: 2.55, end: 3.17, text: 'birthday' },
];
const grid = { duration: 100, frame: 0.04, words };
const between = (min, max) => fc.double({ min, max, noNaN: true });

test('a handle snaps to the frames around a word that is near, and else to a frame', () => {
  expect(snapped(2.5, 'start', grid, 0.1)).toEqual({ time: expect.closeTo(2.52), word: 'birthday' });
  expect(snapped(2.5, 'end', grid, 0.1)).toEqual({ time: expect.closeTo(2.44), word: 'happy' });
  expect(snapped(2.29, 'start', grid, 0.1)).toEqual({ time: expect.closeTo(2.28) });
});

test('keys step by a frame or a word, and by a second where nobody speaks', () => {
  expect([nextFrame(2, 1, grid), nextFrame(2.03, -1, grid)]).toEqual([expect.closeTo(2.04), expect.closeTo(2)]);
  const steps = [nextWord(2, 1, 'start', grid), nextWord(3.2, -1, 'end', grid), nextWord(50, 1, 'end', grid)];
  expect(steps).toEqual([2.52, 2.44, 51].map((time) => expect.closeTo(time)));
});

test('no drags leave a stretch shorter than a frame, off the frames or outside its video', () => {
  const drags = fc.array(fc.tuple(fc.constantFrom('start', 'end'), between(-50, 150)));
  const property = fc.property(drags, (all) => {
    let stretch = { start: 1, end: 4 };
    for (const [side, time] of all) stretch = withPoint(stretch, side, snapped(time, side, grid, 0.2).time, grid);
    const [first, past] = [stretch.start / grid.frame, stretch.end / grid.frame];
    expect([first, past]).toEqual([expect.closeTo(Math.round(first)), expect.closeTo(Math.round(past))]);
    expect([first >= 0, Math.round(past - first) >= 1, stretch.end <= 100]).toEqual([true, true, true]);
  });
  fc.assert(property, { seed: 1 });
});

test('zooming keeps its anchor in place, and the view inside the video', () => {
  expect(shareOf(30, zoomed(wholeOf(grid), 8, 30, grid))).toBeCloseTo(0.3);
  const property = fc.property(fc.array(fc.tuple(between(0.01, 100), between(0, 99))), (zooms) => {
    let view = wholeOf(grid);
    for (const [factor, time] of zooms) {
      view = zoomed(view, factor, 50, grid);
      view = showing(view, time, grid);
      expect([view.start >= 0, view.start + view.span <= 100.0001, holds(view, time)]).toEqual([true, true, true]);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('it opens on the whole video, unless the stretch would be too narrow to take hold of', () => {
  expect(openingView({ start: 10, end: 20 }, grid)).toEqual({ start: 0, span: 100 });
  expect(openingView({ start: 49.25, end: 50.75 }, grid)).toEqual({ start: 45, span: 10 });
});
