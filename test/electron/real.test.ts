import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { eventually } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Found without asking the package, which would try to download it. */
function electronBinary() {
  const folder = join(packageRoot, 'node_modules', 'electron');
  return existsSync(join(folder, 'path.txt'))
    ? join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))
    : null;
}

test('the real Electron indexes a folder, finds a moment, plays it and quits', async (context) => {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  context.skip(
    !(electronBinary() && hasDisplay) && !process.env.REELSEEK_TEST_REQUIRE_REAL,
    'needs Electron’s binary (npx install-electron) and a display',
  );
  const footage = scratchFolder();
  sceneVideo(join(footage, 'story.mp4'), 'black 5, red 4, black 5', { size: '320x180' });
  const app = await _electron.launch({ executablePath: electronBinary(), args: [packageRoot] });
  try {
    const page = await app.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await app.evaluate(({ dialog }, folder) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [folder] });
    }, footage);
    await page.getByRole('button', { name: 'Add folder' }).click();
    await page.getByRole('button', { name: 'Go on with the starter model' }).click();
    await page.getByRole('searchbox').fill('red');
    await page.locator('.moment-open').click({ timeout: 90_000 });
    await eventually(async () =>
      expect(
        await page.locator('video:not([data-loading])').evaluate((video) => video.currentTime),
      ).toBeGreaterThanOrEqual(5),
    );
    expect([await page.evaluate(() => typeof require), errors]).toEqual(['undefined', []]);
    expect(await app.evaluate((electron) => electron.app.getAppMetrics().map(({ name }) => name))).toContain(
      'reelseek-index',
    );
  } finally {
    await app.close();
  }
});
