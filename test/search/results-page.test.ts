// The page of results, in a real browser.
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { cannotBrowse, expectAccessible, openApp } from '../support/browser.ts';
import { eventually } from '../support/engine.ts';
import { scratchFolder } from '../support/scratch.ts';
import { trackedLibrary } from './tracked-library.ts';

let app, page;

beforeAll(async () => {
  if (cannotBrowse) return;
  await trackedLibrary(scratchFolder(), join(process.env.REELSEEK_HOME, 'library'));
  app = await openApp({});
  ({ page } = app);
}, 180_000);
afterAll(() => app?.close());
beforeEach((context) => context.skip(Boolean(cannotBrowse), cannotBrowse));
afterEach(() => expect(app?.errors.splice(0) ?? []).toEqual([]));

const cards = () => page.locator('.moment-open');
const expectCards = (count) => eventually(async () => expect(await cards().count()).toBe(count));
const search = (text) => page.getByRole('searchbox').fill(text);

test('a video’s look-alike moments are one stack, which opens and closes', async () => {
  await search('red');
  await expectCards(2);
  await expectAccessible(page);
  await page.getByRole('button', { name: '2 more like it' }).click();
  await expectCards(4);
  await cards().filter({ hasText: 'party' }).last().press('s');
  await expectCards(2);
});

test('a result that is marked wrong goes at once, until the marks are cleared', async () => {
  const walk = cards().filter({ hasText: 'walk' });
  await walk.press('w');
  await walk.waitFor({ state: 'detached' });
  expect(await page.getByRole('main').innerText()).toMatch(/0 right, 1 wrong/);
  await page.getByRole('button', { name: 'Clear the marks' }).click();
  await walk.waitFor();
});

test('what was said is shown apart from the pictures, with the words marked, and on the player’s timeline', async () => {
  await search('green');
  await page.getByRole('heading', { name: 'Said, written or noted' }).waitFor();
  await page.getByRole('heading', { name: 'In the picture' }).waitFor();
  expect(await page.locator('.evidence mark').allInnerTexts()).toEqual(['green']);
  await expectAccessible(page);
  await cards().first().click();
  await page.locator('.timeline-also').waitFor();
  await page.keyboard.press('Escape');
  await search('Anna red said:"happy birthday"');
  await expectCards(1);
  expect(await cards().innerText()).toMatch(/Anna Berg[^]*happy birthday to you, <3/);
});
