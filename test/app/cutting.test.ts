// Watching, trimming and sharing in a real browser, by mouse and by keyboard. Each test goes on from the last.
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { cannotBrowse, expectAccessible, openApp, pickFolder } from '../support/browser.ts';
import { cli, eventually, model, newPlaces } from '../support/engine.ts';
import { ffprobe, sceneVideo } from '../support/footage.ts';
import { speakingVideo, srtOf } from '../support/speech.ts';

const { root, footage, library } = newPlaces();
/** Four frames a second. The words are each 1.2 seconds long, from 12.1 on. */
const story = sceneVideo(join(footage, 'story.mp4'), 'black 6, red 4, black 8, red 2, black 20', { size: '320x180' });
writeFileSync(join(footage, 'story.srt'), srtOf([12.1, 15.7, 'aaaa bbbb cccc.']));
const recorder = speakingVideo(join(footage, 'recorder.mkv'), { sound: 'sine=d=4;[0]anull', colour: 'blue' });

let app, page;

beforeAll(async () => {
  if (cannotBrowse) return;
  await cli('index', footage, '--model', model, '--library', library);
  app = await openApp({ REELSEEK_LIBRARY: library });
  ({ page } = app);
});
afterAll(() => app?.close());
beforeEach((context) => context.skip(Boolean(cannotBrowse), cannotBrowse));
afterEach(() => expect(app?.errors.splice(0) ?? []).toEqual([]));

const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
const slider = (name) => page.getByRole('slider', { name });
const expectText = (locator, text) => eventually(async () => expect(await locator.innerText()).toMatch(text));
const expectPoints = (text) => expectText(page.getByLabel('In and out points'), text);
const expectClock = (text) => expectText(page.locator('.clock time'), text);
const shown = (read) => page.locator('.stage video:not([data-loading])').evaluate(read);
const lengthOf = (path) => Number(ffprobe(path).streams[0].duration);
const call = (method, data) => page.request.post(`${app.url}api/${method}`, { data }).then((reply) => reply.json());

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function tabTo(locator) {
  await locator.waitFor();
  for (let tabs = 0; !(await locator.evaluate((element) => element === document.activeElement)); tabs++) {
    expect(tabs).toBeLessThan(40);
    await press('Tab');
  }
}

/** The timeline shows all 40 seconds. */
async function drag(name, seconds) {
  const [handle, film] = [await slider(name).boundingBox(), await page.locator('.timeline-film').boundingBox()];
  const [x, y] = [handle.x + handle.width / 2, handle.y + handle.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + (seconds / 40) * film.width, y, { steps: 4 });
  await page.mouse.up();
}

async function openFirstRed() {
  await page.getByRole('searchbox').fill('red');
  await page.locator('.moment-open', { hasText: /0:0\d–/ }).click();
}

test('a result plays by itself, from its in point to its out point', async () => {
  await openFirstRed();
  await expectClock('0:09.7');
  await button('Play').waitFor();
  expect(await shown(({ played }) => [Math.floor(played.start(0)), Math.round(played.end(0))])).toEqual([6, 10]);
  await eventually(async () => {
    const widths = await page.locator('.film-tile img').evaluateAll((all) => all.map((image) => image.naturalWidth));
    expect(widths.filter((width) => width > 0).length).toBeGreaterThan(5);
  });
});

test('by mouse: handles are dragged to a frame and to a word, and the stretch is shared under 5 MB', async () => {
  await drag('In point', 1.07);
  await expectPoints('0:07.0 – 0:10.0');
  await drag('Out point', 4.3);
  await expectPoints('0:07.0 – 0:14.5');
  await expectClock('0:14.2');
  await expectAccessible(page);

  await button('Export').click();
  expect(
    await page
      .getByRole('radio')
      .first()
      .evaluate((radio) => [radio.value, radio.checked]),
  ).toEqual(['Share', true]);
  await page.getByText('5 MB', { exact: true }).click();
  await expectText(page.locator('.export-summary'), /7\.5 s[^]*At most 0\.\d MB, at 320×180[^]*story\.mp4/);
  await expectAccessible(page);
  await button('Export…').click();
  await pickFolder(page, root);
  await page.getByText('Saved story.mp4').waitFor();
  const shared = join(root, 'story.mp4');
  expect([statSync(shared).size < 5e6, lengthOf(shared)]).toEqual([true, 7.5]);
  await eventually(async () =>
    expect(await page.locator('.export-likeness').evaluate((v) => v.duration)).toBeCloseTo(7.5, 1),
  );
  await expectAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download' }).click(),
  ]);
  expect(readFileSync(await download.path()).equals(readFileSync(shared))).toBe(true);
  await button('Done').click();
});

test('a trim is undone and redone, and outlasts the next result and a reload', async () => {
  await press('Control+z');
  await expectPoints('0:07.0 – 0:10.0');
  await press('Control+Shift+z');
  await expectPoints('0:07.0 – 0:14.5');
  const [away, back] = (await button('Next result').isEnabled()) ? ['ArrowDown', 'ArrowUp'] : ['ArrowUp', 'ArrowDown'];
  await press(away);
  await expectPoints('0:18.0 – 0:20.0');
  await press(back);
  await expectPoints('0:07.0 – 0:14.5');
  await page.goto(app.url);
  await openFirstRed();
  await expectPoints('0:07.0 – 0:14.5');
  await press('x');
  await expectPoints('0:06.0 – 0:10.0');
});

test('by keyboard: handles move by frames and words, and the stretch is shared under 5 MB', async () => {
  await tabTo(slider('In point'));
  await press('ArrowRight', 'ArrowRight', 'Tab', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight');
  await expectPoints('0:06.5 – 0:13.0');
  await press('Shift+ArrowRight');
  await expectPoints('0:06.5 – 0:13.5');
  await press('e');
  await tabTo(page.getByRole('textbox', { name: 'Megabytes' }));
  await page.keyboard.type('5');
  await tabTo(page.getByRole('textbox', { name: 'Name' }));
  await page.keyboard.type('For Gran');
  expect(await page.getByRole('radio', { name: '5 MB', exact: true }).isChecked()).toBe(true);
  await tabTo(button('Export…'));
  await press('Enter');
  await page.locator('.picker .menu-item').first().waitFor();
  await tabTo(page.getByRole('textbox', { name: 'Path' }));
  await page.keyboard.type(root);
  await tabTo(button('Choose this folder'));
  await press('Enter');
  await page.getByText('Saved For Gran.mp4').waitFor();
  await press('Enter');
  const shared = join(root, 'For Gran.mp4');
  expect([statSync(shared).size < 5e6, lengthOf(shared)]).toEqual([true, 7]);
});

test('J, K and L shuttle, R repeats, and speed, volume, zoom and full screen take effect', async () => {
  await tabTo(slider('Position'));
  await press('l', 'l');
  await eventually(async () => expect(await shown((video) => [video.playbackRate, video.paused])).toEqual([2, false]));
  await press('k', 'Home', 'j', 'j', 'j');
  await button('Speed: −4×').waitFor();
  await expectClock('0:00.0');
  await press('r', '>', 'End', 'Space');
  await expectClock(/0:0[67]/);
  expect(await shown((video) => [video.playbackRate, video.paused])).toEqual([1.25, false]);
  await press('k', 'z');
  await expectText(page.locator('.timeline-ruler'), /^0:05[^]*0:14$/);
  await slider('Volume').press('ArrowLeft');
  expect(await shown((video) => video.volume)).toBe(0.95);
  await press('f');
  await eventually(async () => expect(await page.locator('.stage').boundingBox()).toMatchObject({ x: 0, y: 0 }));
  await button('Leave full screen').click();
  await button('Close').click();
});

test('a spoken word opens as its sentence, on the sound track with the voice, whose transcode repeats', async () => {
  await page.getByRole('searchbox').fill('said:garden');
  await page.locator('.moment-open', { hasText: 'recorder.mkv' }).click();
  await expectPoints(/0:00\.\d – 0:0[23]\.\d/);
  expect(await shown((video) => video.src)).toContain('sound=1');
  await button('Play').waitFor();
  await press('r', 'Shift+Space');
  await eventually(async () => expect(await shown(({ src }) => Number(src.split('&n=')[1]))).toBeGreaterThan(1));
  await button('Sound track').click();
  await page.getByRole('menuitemradio', { name: 'Track 1' }).click();
  await eventually(async () => expect(await shown((video) => video.src)).toContain('/media/video/'));
  await button('Close').click();
});

test('a collection is reordered by dragging and by keys, plays through, and says what is offline', async () => {
  const ids = new Map((await call('listVideos', {})).value.videos.map(({ path, id }) => [path, id]));
  const at = (path, start) => ({ videoId: ids.get(path), start, end: start + 1, time: start });
  const { id } = (await call('createCollection', { name: 'Best' })).value;
  await call('addToCollection', { id, selections: [at(story, 6), at(story, 18), at(recorder, 1)] });
  await page.goto(app.url);
  await button('Collections').click();
  const rows = page.locator('.collection li');
  const expectOrder = (pattern) => expectText(page.locator('.collection ol'), pattern);
  await rows.last().dragTo(rows.first(), { targetPosition: { x: 200, y: 5 } });
  await expectOrder(/0:01\.0 –[^]*0:06\.0 –[^]*0:18\.0 –/);
  await rows.nth(1).locator('.collection-item').press('Alt+ArrowDown');
  await expectOrder(/0:01\.0 –[^]*0:18\.0 –[^]*0:06\.0 –/);
  await press('Alt+ArrowUp');
  await expectOrder(/0:01\.0 –[^]*0:06\.0 –[^]*0:18\.0 –/);
  await press('Control+z');
  await expectOrder(/0:01\.0 –[^]*0:18\.0 –[^]*0:06\.0 –/);
  await expectAccessible(page);

  await button('Play all').click();
  await page.getByText('3 of 3').waitFor();
  await expectClock('0:06.7');
  await press('Escape');
  renameSync(recorder, join(root, 'away.mkv'));
  await button('Export').click();
  await expectText(page.getByRole('dialog').getByRole('alert'), /1 moment offline/);
  expect(await button('Export…').isDisabled()).toBe(true);
  renameSync(join(root, 'away.mkv'), recorder);
  await eventually(async () => expect(await button('Export…').isDisabled()).toBe(false));
});
