// A newcomer's way through the app, in a real browser, with the real engine and real video. Each test goes on from the last.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { cannotBrowse, expectAccessible, openApp, pickFolder } from '../support/browser.ts';
import { eventually } from '../support/engine.ts';
import { ffmpeg, ffprobe, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const footage = scratchFolder();
const MARKUP = '<img src=x onerror="window.injected=1"> & co.mp4';
sceneVideo(join(footage, 'story.mp4'), 'black 6, red 4, black 6, blue 5, black 5, red 3, black 40', {
  size: '320x180',
});
sceneVideo(join(footage, MARKUP), 'yellow 3', { size: '320x180' });
const tape = sceneVideo(join(scratchFolder(), 'tape.mp4'), 'black 8, green 4, blue 8', { size: '320x180', seed: 5 });
ffmpeg([
  '-i',
  tape,
  '-f',
  'lavfi',
  '-i',
  'sine=d=20',
  '-r',
  '25',
  '-c:v',
  'mpeg2video',
  '-c:a',
  'ac3',
  '-f',
  'mpegts',
  join(footage, 'tape.mts'),
]);
writeFileSync(join(footage, 'broken.mov'), '');

let app, page, hub;
let hubRequests = 0;

beforeAll(async () => {
  if (cannotBrowse) return;
  hub = createServer((_, response) => response.writeHead(404).end(String(hubRequests++)));
  await new Promise((resolve) => hub.listen(0, '127.0.0.1', resolve));
  app = await openApp({ HF_ENDPOINT: `http://127.0.0.1:${hub.address().port}`, NO_PROXY: '127.0.0.1' });
  ({ page } = app);
});
afterAll(() => Promise.all([app?.close(), hub?.close()]));
beforeEach((context) => context.skip(Boolean(cannotBrowse), cannotBrowse));
afterEach(() => expect(app?.errors.splice(0) ?? []).toEqual([]));

const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
const cards = () => page.locator('.moment-open');
const expectText = (locator, text) =>
  eventually(async () => expect((await locator.allInnerTexts()).join('\n')).toMatch(text));
const expectCards = (...texts) =>
  eventually(async () =>
    expect((await cards().allInnerTexts()).toSorted()).toEqual(texts.map((text) => expect.stringMatching(text))),
  );

async function search(text) {
  await button('Search').click();
  await page.getByRole('searchbox').fill(text);
}

/** Waits until the player really shows a picture of this colour: 0 is red, 1 green and 2 blue. */
const expectShowing = (channel) =>
  eventually(async () => {
    const pixel = await page.locator('video:not([data-loading])').evaluate((video) => {
      const context = new OffscreenCanvas(8, 8).getContext('2d');
      context.drawImage(video, 0, 0, 8, 8);
      const { data } = context.getImageData(0, 0, 8, 8);
      return [0, 1, 2].map((part) => data.filter((_, at) => at % 4 === part).sort()[32]);
    });
    expect(pixel.map((value) => value > 150)).toEqual([0, 1, 2].map((part) => part === channel));
  });

test('the first run explains a failed download, offers it again, and shows progress for a folder', async () => {
  await button(/Download 608 MB/).click();
  await expectText(page.getByRole('alert'), /Could not download LAION CLIP ViT-B\/32: the server answered HTTP 404/);
  await button('Download 608 MB: CLIP ViT-B/32').waitFor();
  await button(/Try again/).click();
  await eventually(() => expect(hubRequests).toBe(2));
  await button('Add folder').click();
  await page.getByRole('dialog').waitFor();
  await expectAccessible(page);
  await pickFolder(page, footage);
  await page.getByRole('progressbar', { name: /first look|Indexing/i }).waitFor();
  await expectAccessible(page);
  await button('Go on with the starter model').click();
  await expectText(page.getByRole('main'), /It knows only 80 everyday objects/);
});

test('the library shows each state, a failure’s reason, and markup in a name as text', async () => {
  await button(/^Library/).click();
  await page.getByText('Ready 3').waitFor();
  await expectText(page.getByRole('list', { name: 'Videos' }), /broken.mov[^]*the file is empty/);
  await page.getByText(MARKUP, { exact: true }).waitFor();
  expect(await page.evaluate(() => globalThis.injected)).toBeUndefined();
  await expectAccessible(page);
  await button('Retry broken.mov').click();
  sceneVideo(join(footage, 'broken.mov'), 'black 2', { seed: 9 });
  await page.getByText('Ready 4').waitFor();
});

test('search says when it has nothing, and why', async () => {
  await search('a giraffe');
  await page.getByRole('heading', { name: 'No matching moments' }).waitFor();
  await search('serendipity');
  await page.getByRole('heading', { name: /does not know those words/ }).waitFor();
  await search('');
  await button('a red car').waitFor();
  await expectAccessible(page);
});

test('a result opens by keyboard on its moment, and the player finds the next match', async () => {
  await search('red');
  await expectCards(/0:06–0:10\s+story.mp4/, /0:26–0:29\s+story.mp4/);
  await expectAccessible(page);
  const early = (await cards().allInnerTexts()).findIndex((text) => text.includes('0:06'));
  for (const key of ['ArrowDown', ...Array(early).fill('ArrowRight'), 'Enter']) await page.keyboard.press(key);
  await expectShowing(0);
  await button('Play').waitFor();
  expect(
    await page.locator('video').evaluate((video) => [Math.floor((video.currentTime - 6) / 4), video.paused]),
  ).toEqual([0, true]);
  await page.locator('.timeline .matching').waitFor();
  await expectAccessible(page);
  await page.keyboard.press('n');
  await expectText(page.getByLabel('In and out points'), /0:26.0 – 0:29.0/);
  await page.keyboard.press('Escape');
});

test('hovering scrubs through a result', async () => {
  const picture = cards().first().locator('.moment-picture');
  await picture.hover({ position: { x: 5, y: 60 } });
  const before = await picture.locator('img').first().getAttribute('src');
  await picture.hover({ position: { x: 150, y: 60 } });
  expect(
    [before, await picture.locator('img').first().getAttribute('src')].map((src) => Number(src.split('t=')[1])),
  ).toSatisfy(([a, b]) => b > a + 2);
});

test('a file that Chromium cannot decode opens, seeks and plays through a transcode', async () => {
  await search('green');
  await expectCards(/tape.mts/);
  await cards().click();
  await expectShowing(1);
  await button('Play').waitFor();
  expect(await page.locator('video').getAttribute('src')).toContain('/transcode/');
  const track = page.locator('.timeline-track');
  await track.click({ position: { x: 0.75 * (await track.boundingBox()).width, y: 10 } });
  await expectShowing(2);
  await expectText(page.locator('.clock time'), /0:1[45]/);
  await page.keyboard.press('k');
  await expectText(page.locator('.clock time'), /0:1[6-9]/);
  await page.keyboard.press('k');
});

test('“more like this” works from the paused frame, and a chosen picture and a filter narrow the results', async () => {
  await page.keyboard.press('m');
  await expectText(cards().first(), /tape.mts/);
  await expectText(cards(), /story.mp4/);
  const chooser = page.waitForEvent('filechooser');
  await button('Search by a picture').click();
  const buffer = await sharp({ create: { width: 320, height: 180, channels: 3, background: '#dcdc1e' } })
    .jpeg()
    .toBuffer();
  await (await chooser).setFiles({ name: 'yellow.jpg', mimeType: 'image/jpeg', buffer });
  await expectText(cards().first(), /& co.mp4/);
  await button('Filters').click();
  await page.getByLabel('Shot until').fill('2001-01-01');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await button('Clear the filters').click();
  await button('Remove the picture').click();
});

test('from a query, through I and O and a collection, to an exported clip and timeline', async () => {
  const out = scratchFolder();
  await search('yellow');
  await expectCards(/& co.mp4/);
  await search('red then blue');
  await expectCards(/0:06–0:21\s+story.mp4/);
  await cards().click();
  await expectShowing(0);
  for (const key of ['Home', 'i', 'ArrowRight', 'ArrowRight', 'o']) await page.keyboard.press(key);
  await button('Collect').click();
  await page.getByRole('menuitem', { name: /New collection/ }).click();
  await page.getByRole('textbox', { name: 'Name' }).fill('Best');
  await page.keyboard.press('Enter');
  await page.getByText('Added 1 moment').waitFor();
  await button('Close').click();
  await button('Collections').click();
  await page.getByRole('heading', { name: 'Best' }).waitFor();
  await expectAccessible(page);

  for (const format of ['Exact clips', 'Final Cut']) {
    await button('Export').click();
    await page.getByText(format, { exact: true }).click();
    await expectAccessible(page);
    await button('Export…').click();
    await pickFolder(page, out);
    await button('Done').click();
  }
  const [clip] = readdirSync(out);
  expect(ffprobe(join(out, clip)).streams[0].nb_frames).toBe('9');
  expect(readFileSync(join(out, 'Best.fcpxml'), 'utf8')).toContain('duration="54/24s"');
});

test('the controller moves during a rebuild, shows the frame that is pointed at, and takes a setting', async () => {
  await button('Controller').click();
  const chart = page.locator('.u-over').first();
  const drawing = () =>
    page
      .locator('.chart canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL(), null, { timeout: 1000 });
  await chart.waitFor();
  const before = await drawing();
  await button('Replay slowly').click();
  await page.getByRole('progressbar', { name: 'Rebuilding' }).waitFor();
  await eventually(async () => expect(await drawing()).not.toBe(before));
  await button('Rebuild index').waitFor();
  await chart.hover({ position: { x: 2, y: 50 } });
  await expectText(page.locator('.inspector'), /Segment cut[^]*0:00 in /);
  await eventually(async () =>
    expect(await page.getByAltText('The inserted frame').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0),
  );
  await page.getByRole('slider', { name: /^R,/ }).press('ArrowRight');
  await eventually(async () =>
    expect(
      (await (await fetch(`${app.url}api/controller`, { method: 'POST' })).json()).value.settings.fallbackRatio,
    ).toBe(2.1),
  );
  await expectAccessible(page);
});

test('settings are kept, and another library location opens another library', async () => {
  const library = scratchFolder();
  await button('Settings').click();
  await page.getByText('Fine', { exact: true }).click();
  await page.getByText(/Two frames a second/).waitFor();
  await expectAccessible(page);
  await button('Change…').click();
  await pickFolder(page, library);
  await page.getByText(library).waitFor();
  expect(JSON.parse(readFileSync(join(process.env.REELSEEK_HOME, 'settings.json'), 'utf8'))).toEqual({
    welcomed: true,
    sampling: 'fine',
    library,
  });
  expect(existsSync(join(library, 'catalogue.sqlite'))).toBe(true);
  await button('Search').click();
  await page.getByRole('heading', { name: 'Add some footage to search' }).waitFor();
});
