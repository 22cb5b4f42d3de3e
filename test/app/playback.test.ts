// A transcode in a real browser, through each way in which it can break off.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { cannotBrowse, openApp } from '../support/browser.ts';
import { cli, eventually, model } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const tape = sceneVideo(join(scratchFolder(), 'tape.avi'), 'green 60', { size: '320x180', output: ['-c:v', 'mpeg4'] });
/** A few seconds of it. */
const CUT_AT = 70_000;
/** What happens to each of the coming transcodes. Later ones are passed on whole. */
const mishaps = [];
const starts = [];
let app, page, relay;

const MISHAPS = {
  refused: (_, response) => response.destroy(),
  ended: (bytes, response) => response.end(bytes),
  silent: (bytes, response) => response.write(bytes),
};

function pass(request, response) {
  const url = new URL(request.url, app.url);
  const mishap = mishaps.shift();
  starts.push(Number(url.searchParams.get('t')));
  get(url, async (answer) => {
    const bytes = Buffer.concat(await answer.toArray());
    response.setHeader('Content-Type', 'video/mp4');
    if (mishap) MISHAPS[mishap](bytes.subarray(0, CUT_AT), response);
    else response.end(bytes);
  });
}

beforeAll(async () => {
  if (cannotBrowse) return;
  await cli('index', tape, '--model', model);
  app = await openApp({});
  ({ page } = app);
  relay = createServer(pass);
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  await page.route('**/transcode/*', (route) =>
    route.continue({ url: Object.assign(new URL(route.request().url()), { port: relay.address().port }).href }),
  );
  await page.request.post(`${app.url}api/updateSettings`, { data: { welcomed: true } });
  await page.clock.install();
  await page.reload();
});
afterAll(async () => {
  await app?.close();
  relay?.closeAllConnections();
  relay?.close();
});
beforeEach((context) => context.skip(Boolean(cannotBrowse), cannotBrowse));

const shown = () => page.locator('video:not([data-loading])');
const skipAnHour = async () => page.clock.setSystemTime((await page.evaluate(() => Date.now())) + 3_600_000);

async function playThrough(...planned) {
  await page.keyboard.press('Escape');
  await page.getByRole('searchbox').fill('green');
  starts.length = 0;
  mishaps.splice(0, Infinity, ...planned);
  await page.locator('.moment-open').first().click();
  await shown().waitFor();
}

/** A later transcode takes over from where the first stopped, and plays. */
async function expectResumed() {
  await eventually(() => expect(starts.at(-1)).toBeGreaterThan(starts[0]));
  await eventually(async () => expect(await shown().evaluate((video) => video.currentTime)).toBeGreaterThan(0.3));
  expect([mishaps, await page.locator('.stage-note').count()]).toEqual([[], 0]);
}

const hasPlayed = () =>
  eventually(async () => expect(await shown().evaluate((video) => video.currentTime)).toBeGreaterThan(0.2));

test('goes on when FFmpeg ends early and the next connection drops', async () => {
  await playThrough('ended', 'refused');
  await expectResumed();
});

test('goes on when the connection has gone silent during a sleep', async () => {
  await playThrough('silent');
  await hasPlayed();
  // What was received plays out first.
  await eventually(async () => expect(await shown().evaluate((video) => video.readyState)).toBeLessThan(3));
  await skipAnHour();
  await expectResumed();
});

test('starts afresh after a long pause, without asking the old connection for more', async () => {
  await playThrough('silent');
  await hasPlayed();
  await page.keyboard.press('k');
  await skipAnHour();
  await page.keyboard.press('k');
  await expectResumed();
});
