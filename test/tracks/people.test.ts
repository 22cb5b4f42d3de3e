// The People track from video files, through the engine, the command line and the app.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { truthsIn } from '../../bench/tracks/library.ts';
import { slide, slideshow } from '../../bench/tracks/slides.ts';
import { openEngine } from '../../core/engine/engine.ts';
import { openCatalogue } from '../../core/library/catalogue.ts';
import { forgetTrack } from '../../core/library/tracks.ts';
import { cannotBrowse, expectAccessible, openApp } from '../support/browser.ts';
import { cli, cliJson, eventually, model, namesFound, newPlaces, open } from '../support/engine.ts';
import { scratchFolder } from '../support/scratch.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';
import { THREE_PEOPLE } from '../support/sights.ts';

const SLOW = 240_000;
const SIZE = { width: 640, height: 426 };
const { root, footage, library: original } = newPlaces();
const [together, mirrored] = ['together.mp4', 'mirrored.mp4'].map((name) => join(footage, name));

beforeAll(async () => {
  await sharp(THREE_PEOPLE).flop().modulate({ brightness: 0.85 }).toFile(join(root, 'mirrored.jpg'));
  slideshow(together, [await slide(SIZE, '#345'), await slide(SIZE, THREE_PEOPLE), await slide(SIZE, THREE_PEOPLE)]);
  slideshow(mirrored, [await slide(SIZE, join(root, 'mirrored.jpg'))]);
  const engine = await openEngine({ library: original, model });
  await engine.api.index({ paths: [footage], with: ['people'] });
  await engine.close();
}, SLOW);

function copyOfLibrary() {
  const library = join(scratchFolder(), 'library');
  cpSync(original, library, { recursive: true });
  return library;
}

function inCatalogue(library, work) {
  const database = openCatalogue(library, 'write');
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** A piece of everything that is stored of the faces that meet a condition, and of their groups. */
const tracesOf = (library, condition) =>
  inCatalogue(library, (database) =>
    database
      .all(
        `select vector, portrait, centre, signature from faces join face_looks on face_id = faces.id
        join face_groups on face_groups.id = group_id join videos on videos.id = video_id where ${condition}`,
      )
      .flatMap(({ vector, portrait, centre, signature }) => [
        vector.slice(-48),
        portrait.slice(-80, -32),
        centre.slice(-48),
        signature,
      ]),
  );

function tracesLeft(library, traces) {
  const files = readdirSync(library, { recursive: true }).map((name) => join(library, name));
  const contents = files.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path));
  return traces.filter((trace) => contents.some((content) => content.includes(trace))).length;
}

test('follows each face through its shot, and groups it across videos', async () => {
  const { api } = await open(copyOfLibrary());
  const { people } = await api.listPeople({ portraits: true });
  expect(people).toMatchObject(Array(3).fill({ name: null, faces: 2, videos: [mirrored, together] }));
  expect(await sharp(Buffer.from(people[0].portrait.split(',')[1], 'base64')).metadata()).toMatchObject({
    format: 'jpeg',
    width: 112,
  });
  expect(await api.listFaces({ id: people[0].id })).toContainEqual(
    expect.objectContaining({ path: together, start: 2, end: 6 }),
  );
});

test('keeps names and corrections through a change of model and reading again', { timeout: SLOW }, async () => {
  const library = copyOfLibrary();
  const first = await open(library);
  const [anna, passerBy] = (await first.api.listPeople()).people;
  await first.api.namePerson({ id: anna.id, name: 'Anna' });
  await first.api.hidePerson({ id: passerBy.id });
  const faces = await first.api.listFaces({ id: anna.id });
  await first.api.splitPerson({ id: anna.id, faceIds: [faces.find(({ path }) => path === mirrored).id] });
  const corrected = async ({ api }) => (await api.listPeople()).people.map((person) => ({ ...person, id: undefined }));
  const before = await corrected(first);
  await first.api.useModel({ model: 'starter' });
  await first.finishWork();
  await first.close();
  inCatalogue(library, (database) => forgetTrack(database, 'people'));

  const second = await open(library, { model: undefined });
  expect((await second.api.listPeople()).people).toEqual([]);
  await second.api.index({ paths: [footage] });
  expect((await second.api.status()).model.id).toBe('starter');
  expect(await corrected(second)).toHaveLength(4);
  expect(await corrected(second)).toEqual(expect.arrayContaining(before));
  expect(await namesFound(second, 'Anna')).toEqual([basename(together)]);
});

test.each([
  ['switching off', 'true', (api) => api.chooseTracks({ without: ['people'] }), 0],
  ['removing all footage', 'true', (api) => api.removePaths({ paths: [footage] }), 0],
  ['removing one video', `path like '%mirrored%'`, (api) => api.removePaths({ paths: [mirrored] }), 3],
  ['forgetting a person', 'person_id = (select min(id) from people)', (api, id) => api.forgetPerson({ id }), 2],
])('leaves no byte of the faces in any file after %s', async (_, condition, act, left) => {
  const library = copyOfLibrary();
  const traces = tracesOf(library, condition);
  expect(traces.length).toBeGreaterThanOrEqual(8);
  expect(tracesLeft(library, traces)).toBe(traces.length);
  const engine = await open(library);
  const [{ id }] = (await engine.api.listPeople()).people;
  await engine.api.namePerson({ id, name: 'Wilhelmina' });
  await act(engine.api, id);

  // Copied, because to open and close a database's file here would drop the engine's locks on it.
  const snapshot = join(scratchFolder(), 'library');
  execFileSync(process.execPath, ['-e', 'fs.cpSync(...process.argv.slice(1), { recursive: true })', library, snapshot]);
  expect(tracesLeft(snapshot, traces)).toBe(0);
  expect((await engine.api.listPeople()).people).toHaveLength(left);
  await engine.close();
  expect(tracesLeft(library, traces)).toBe(0);
  expect(tracesLeft(library, [Buffer.from('Wilhelmina')])).toBe(left === 3 ? 1 : 0);
});

test('the later of two choices holds, although the first has faces to erase', async () => {
  const { api } = await open(copyOfLibrary());
  await Promise.all([api.chooseTracks({ without: ['people'] }), api.chooseTracks({ with: ['people'] })]);
  expect((await api.status()).tracks).toContainEqual(expect.objectContaining({ name: 'people', on: true, done: 0 }));
});

test('quitting while People is being switched off leaves no name in a backup', async () => {
  const [library, name] = [copyOfLibrary(), Buffer.from('Wilhelmina')];
  const first = await open(library);
  await first.api.namePerson({ id: (await first.api.listPeople()).people[0].id, name: 'Wilhelmina' });
  await first.api.forgetPerson({ id: (await first.api.listPeople()).people[1].id });
  await first.close();
  expect(tracesLeft(join(library, 'backups'), [name])).toBe(1);
  const engine = await open(library);
  const switching = engine.api.chooseTracks({ without: ['people'] });
  await Promise.all([engine.close(), switching]);
  expect(tracesLeft(library, [name])).toBe(0);
});

test('names, splits, merges, hides and forgets on the command line', { timeout: SLOW }, async () => {
  const library = ['--library', copyOfLibrary()];
  const people = async (...args) => (await cliJson('people', ...args, ...library)).people;
  const [{ id }] = await people('list');
  expect(await people('name', String(id), 'Zoë')).toMatchObject([{ id, name: 'Zoë', videos: [mirrored, together] }]);
  const [rest, other] = await people('split', 'zoe', mirrored);
  expect([rest.videos, other.videos]).toEqual([[together], [mirrored]]);
  expect(await people('merge', String(other.id), 'Zoë')).toMatchObject([{ id, name: 'Zoë', faces: 2 }]);
  expect(await people('hide', 'Zoë')).toMatchObject([{ hidden: true }]);
  expect(await cli('people', 'name', 'Nobody', 'Anna', ...library)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no person "Nobody"'),
  });
  expect(await cli('people', 'forget', ...library)).toMatchObject({ status: 2 });
  expect(await people('forget', '--all')).toEqual([]);
  expect((await cli('people', ...library)).stdout).toContain('People is off');
});

test('any run of corrections is undone and redone step by step, with the marks that outlast a new reading', async () => {
  const library = copyOfLibrary();
  const { api } = await open(library);
  const catalogue = openCatalogue(library, 'read');
  const state = () => [
    catalogue.all('select * from people order by id'),
    catalogue.all('select faces.id, person_id from faces join face_groups on face_groups.id = group_id order by 1'),
    catalogue.all('select * from face_marks'),
  ];
  const corrections = [
    ({ id }) => api.namePerson({ id, name: `Person ${id}` }),
    ({ id, hidden }) => api.hidePerson({ id, hidden: !hidden }),
    ({ id }, other) => id !== other.id && api.mergePeople({ ids: [id, other.id] }),
    async ({ id, faces }) => faces > 1 && api.splitPerson({ id, faceIds: [(await api.listFaces({ id }))[0].id] }),
  ];
  const runs = fc.array(fc.tuple(fc.nat(corrections.length - 1), fc.nat(5), fc.nat(5)), { minLength: 2, maxLength: 8 });
  const undoesAndRedoes = fc.asyncProperty(runs, async (run) => {
    const steps = [];
    for (const [kind, ...positions] of run) {
      const { people } = await api.listPeople();
      const chosen = positions.map((at) => people[at % people.length]);
      const before = state();
      const saved = await api.checkpoint({ of: 'people', ids: chosen.map(({ id }) => id) });
      await corrections[kind](...chosen);
      steps.push({ before, saved, after: state() });
    }
    const revertAll = async (inOrder, expected) => {
      for (const step of inOrder) {
        step.saved = await api.revert(step.saved);
        expect(state()).toEqual(step[expected]);
      }
    };
    await revertAll(steps.toReversed(), 'before');
    await revertAll(steps, 'after');
    await revertAll(steps.toReversed(), 'before');
  });
  await fc.assert(undoesAndRedoes, { seed: 25, numRuns: 30 }).finally(() => catalogue.close());
});

test('undoing does not bring back the name of somebody who has been forgotten', async () => {
  const { api } = await open(copyOfLibrary());
  const [{ id }] = (await api.listPeople()).people;
  await api.namePerson({ id, name: 'Anna' });
  const saved = await api.checkpoint({ of: 'people', ids: [id] });
  await api.forgetPerson({ id });
  await expect(api.revert(saved)).rejects.toThrow('no longer in the library');
  expect((await api.listPeople()).people).toMatchObject([{ name: null }, { name: null }]);
});

test('merges two people and undoes it, by mouse, by keyboard and for one name', { timeout: SLOW }, async (context) => {
  context.skip(Boolean(cannotBrowse), cannotBrowse || '');
  const { page, errors, close } = await openApp({ REELSEEK_LIBRARY: copyOfLibrary() });
  context.onTestFinished(close);
  const click = (name) => page.getByRole('button', { name, exact: true }).first().click();
  const expectNames = (...names) =>
    eventually(async () => expect(await page.locator('.face-name').allInnerTexts()).toEqual(names));
  const name = async (text) => {
    await click('Add a name');
    await page.getByRole('textbox', { name: 'Name' }).fill(text);
    await page.keyboard.press('Enter');
  };
  const NONE = 'Add a name';
  await click('People');
  await name('Anna');
  await expectNames('Anna', NONE, NONE);

  for (const at of [0, 2]) await page.getByRole('checkbox').nth(at).click();
  await click('Merge');
  await expectNames('Anna', NONE);
  await expectAccessible(page);
  await click('Undo');
  await expectNames('Anna', NONE, NONE);

  await page.locator('.face-open').first().focus();
  for (const key of ['ArrowRight', 'Shift+ArrowRight', 'm']) await page.keyboard.press(key);
  await expectNames('Anna', NONE);
  await page.keyboard.press('Control+z');
  await expectNames('Anna', NONE, NONE);

  await name('anna');
  await page.getByRole('heading', { name: 'Is this the same Anna?' }).waitFor();
  await expectAccessible(page);
  await click('Merge them');
  await expectNames('Anna', NONE);
  expect(errors).toEqual([]);
});

test('names, splits, merges, hides and switches off in the app', { timeout: SLOW }, async (context) => {
  context.skip(Boolean(cannotBrowse), cannotBrowse || '');
  const { page, errors, close } = await openApp({ REELSEEK_LIBRARY: copyOfLibrary() });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const tick = (index) => page.locator('.face-tile input').nth(index).click();
  const expectTiles = (count) =>
    eventually(async () => expect(await page.locator('.face-tile:visible').count()).toBe(count));
  try {
    await press('People');
    await page.getByRole('button', { name: 'Add a name' }).first().click();
    await page.getByRole('textbox', { name: 'Name' }).fill('<b>Anna</b>');
    await page.keyboard.press('Enter');
    await page.getByRole('img', { name: '<b>Anna</b>' }).click();
    await expectTiles(2);
    await tick(1);
    await expectAccessible(page);
    await press('Split off');
    await expectTiles(1);
    await press('Back to everybody');
    await expectTiles(4);
    await tick(3);
    await tick(0);
    await press('Merge');
    await expectTiles(3);
    await tick(2);
    await expectAccessible(page);
    await press('Hide');
    await expectTiles(2);

    await press('Switch off…');
    await press('Switch off and delete');
    await page.getByText('What is stored').waitFor();
    await press('Switch People on');
    await eventually(
      async () => expect(await page.getByRole('button', { name: 'Add a name' }).count()).toBe(3),
      SLOW / 2,
    );
    expect(errors).toEqual([]);
  } finally {
    await close();
  }
});

dataTest(
  'groups real portraits that follow one another in one video, and finds nobody in a bird',
  async () => {
    const { footage: folder, library } = newPlaces();
    const portraits = truthsIn(sharedData('faces')).filter(({ file }) => file.endsWith('.jpg'));
    const pictures = await Promise.all(portraits.map(({ file }) => slide({ width: 480, height: 480 }, file)));
    const video = slideshow(join(folder, 'portraits.mp4'), pictures, 1);
    const { api } = await open(library);
    await api.index({ paths: [video, sharedData('footage', 'content', 'ducks_pond.mp4')], with: ['people'] });
    const { people } = await api.listPeople();
    expect(people.length).toBeLessThanOrEqual(12);
    const seen = [];
    for (const { id, videos } of people) {
      const shown = (await api.listFaces({ id })).flatMap(({ start, end }) =>
        portraits.slice(Math.round(start), Math.round(end)),
      );
      expect(videos).toEqual([video]);
      expect(new Set(shown.map(({ truth }) => truth)).size).toBe(1);
      seen.push(...shown);
    }
    expect(seen).toHaveLength(portraits.length);
  },
  SLOW,
);
