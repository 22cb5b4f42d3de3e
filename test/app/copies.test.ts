// Copies in a real browser. The app finds them by itself.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openEngine } from '../../core/engine/engine.ts';
import { driveWithCopies } from '../duplicates/drive.ts';
import { cannotBrowse, expectAccessible, openApp } from '../support/browser.ts';
import { eventually, model, newPlaces } from '../support/engine.ts';

test('shows a recording once, and says where its copies are', async (context) => {
  context.skip(Boolean(cannotBrowse), cannotBrowse);
  const { root, footage } = newPlaces();
  process.env.REELSEEK_HOME = join(root, 'home');
  const engine = await openEngine({ model });
  await engine.api.index({ paths: [driveWithCopies(footage)], without: ['speech'] }).finally(() => engine.close());
  const { page, errors, close } = await openApp({});
  context.onTestFinished(close);

  await eventually(async () => expect(await page.locator('.tile', { hasText: '3 copies' }).count()).toBe(1), 60_000);
  await eventually(async () => expect(await page.locator('.tile').count()).toBe(4));
  await page.getByRole('searchbox').fill('red');
  const card = page.locator('.moment', { hasText: '3 copies' });
  await eventually(async () => expect(await card.locator('.strong').allInnerTexts()).toEqual(['IMG_0001.mov']));

  await page.getByRole('navigation').getByText('Library').click();
  await page.getByText(`also in ${join(footage, 'Spare')}`).waitFor();
  await page.getByRole('button', { name: 'Show the copies of IMG_0001.mov' }).click();
  await page.getByRole('dialog').getByText(join(footage, 'WhatsApp')).waitFor();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByText('With copies 1').click();
  const files = page.locator('.duplicates .copy-files li');
  await eventually(async () => expect(await files.count()).toBe(4));
  expect(await files.last().innerText()).toMatch(/WA0001\.mp4[^]*WhatsApp[^]*160×90[^]*MB/);
  await expectAccessible(page);
  expect(errors).toEqual([]);
});
