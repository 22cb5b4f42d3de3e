// Photographs every screen in both themes and at two widths: `npm run screenshots -- FOOTAGE OUT [QUERY]`.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { startServer } from '../cli/serve/server.ts';
import { openEngine } from '../core/engine/engine.ts';
import { launchChromium } from './chromium.ts';

const SIZES = [
  { width: 900, height: 700 },
  { width: 1600, height: 960 },
];
const [footage, out, query = 'people'] = process.argv.slice(2);
if (!footage || !out) throw new Error('Give a folder of footage, and a folder for the pictures.');

async function photograph(page: Page, name: string): Promise<void> {
  for (const size of SIZES) {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.setViewportSize(size);
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(250);
      await page.evaluate('Promise.allSettled([...document.images].map((image) => image.decode()))');
      await page.screenshot({ path: join(out!, `${name}-${colorScheme}-${size.width}.png`) });
    }
  }
}

const home = (process.env.REELSEEK_HOME = await mkdtemp(join(tmpdir(), 'reelseek-')));
const engine = await openEngine({ background: true });
// A few short clips then give the controller enough to show.
await engine.api.updateSettings({ sampling: 'every-frame' });
const [server, browser] = [await startServer({ engine }), await launchChromium()];
const page = await browser.newPage({ locale: 'en-GB', reducedMotion: 'reduce' });
const button = (name: string | RegExp): Locator => page.getByRole('button', { name, exact: true });
try {
  await page.goto(server.url);
  await photograph(page, 'welcome');
  await button('Add folder').click();
  await page.getByRole('textbox', { name: 'Path' }).fill(resolve(footage));
  await photograph(page, 'folder-picker');
  await button('Choose this folder').click();
  await button('Go on with the starter model').click();
  await button(/^Library/).click();
  await page.getByText('Ready', { exact: true }).first().waitFor();
  await photograph(page, 'library');
  await engine.finishWork();

  await button('Search').click();
  await photograph(page, 'first-screen');
  await page.getByRole('searchbox').fill('a giraffe');
  await photograph(page, 'no-match');
  await page.getByRole('searchbox').fill(query);
  await button('Collect all').waitFor();
  await photograph(page, 'search');
  await page.getByRole('checkbox').first().click();
  await page.locator('.moment-open').first().click({ button: 'right' });
  await photograph(page, 'selection');
  await page.keyboard.press('Escape');
  await button('Select none').click();
  await button('Group by video').click();
  await button('Filters').click();
  await photograph(page, 'filters');
  await page.keyboard.press('Escape');
  await page.locator('.moment-open').first().click();
  await photograph(page, 'player');
  await button('Export').click();
  await photograph(page, 'export');
  await button('Cancel').click();
  await button('Close').click();
  await button('Collect all').click();
  await page.getByRole('menuitem').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('Favourites');
  await page.keyboard.press('Enter');
  await button('Dismiss').click();

  for (const screen of ['Collections', 'Settings']) {
    await button(screen).click();
    await photograph(page, screen.toLowerCase());
  }
  await button('People').click();
  await photograph(page, 'people-off');
  await button('Switch People on').click();
  await button('Switch off…').waitFor();
  await engine.finishWork();
  await photograph(page, 'people');
  await button('Controller').click();
  await engine.api.rebuildIndex();
  await photograph(page, 'controller');
} finally {
  await Promise.all([browser.close(), server.close(), engine.close()]);
  await rm(home, { recursive: true });
}
