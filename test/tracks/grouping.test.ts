// Grouping and corrections, on made vectors.
import fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { measureGrouping } from '../../bench/tracks/grouping.ts';
import { madeFaces, storeFaces } from '../../bench/tracks/made-faces.ts';
import { openCatalogue } from '../../core/library/catalogue.ts';
import { forgetTrack } from '../../core/library/tracks.ts';
import {
  forgetPerson,
  hidePerson,
  mergePeople,
  namePerson,
  splitPerson,
} from '../../core/tracks/people/corrections.ts';
import { followFaces } from '../../core/tracks/people/follow.ts';
import { groupFaces } from '../../core/tracks/people/grouping.ts';
import { cloudOf, distance, union, WIDTH } from '../../core/tracks/people/likeness.ts';
import { facesOf, listPeople } from '../../core/tracks/people/listing.ts';
import { signatureOf, Signatures } from '../../core/tracks/people/signatures.ts';
import { peopleTrack } from '../../core/tracks/people/track.ts';
import { allHits } from '../support/hits.ts';
import { scratchFolder } from '../support/scratch.ts';

const ALL = { offset: 0, limit: 1000 };
const database = openCatalogue(scratchFolder(), 'write');
database.exec('pragma synchronous = off');
afterAll(() => database.close());

const stored = new Map();
function empty() {
  database.exec('delete from videos');
  stored.clear();
}
beforeEach(empty);

/** A face whose distance from `look(person)` is `apart`. Faces that stray in different `ways` are apart by the sum. */
function look(person, apart = 0, way = 0) {
  const vector = new Int8Array(WIDTH).fill(40, 40 * person, 40 * person + 20);
  return vector.fill(Math.round(Math.sqrt(apart / 20) * (127 / 0.4)), 600 + 20 * way, 620 + 20 * way);
}

async function add(videoId, ...faces) {
  stored.set(
    videoId,
    faces.map((face) => (face instanceof Int8Array ? { vector: face } : face)),
  );
  storeFaces(database, videoId, stored.get(videoId));
  await groupFaces(database);
}

async function readAgain(order = [...stored.keys()].toReversed()) {
  forgetTrack(database, 'people');
  for (const videoId of order) await add(videoId, ...stored.get(videoId));
}

const everybody = () => listPeople(database, ALL).people;
const placesOf = (id) =>
  facesOf(database, id, ALL)
    .map(({ videoId, start }) => `${videoId}@${start}`)
    .toSorted();
const groups = () =>
  everybody()
    .map(({ id }) => placesOf(id).join(' '))
    .toSorted((a, b) => a.localeCompare(b));
const personAt = (place) => everybody().find(({ id }) => placesOf(id).includes(place)).id;
const faceAt = (place) =>
  facesOf(database, personAt(place), ALL).find(({ videoId, start }) => `${videoId}@${start}` === place).id;
const videosFound = async (name) => (await allHits(peopleTrack, database, name)).map(({ videoId }) => videoId);
const count = (table) => database.column(`select count(*) from ${table}`)[0];

describe('grouping', () => {
  test('knows the mean distance between two groups from their centres and spreads', () => {
    const faceOf = madeFaces(1);
    const somePeople = fc.array(fc.nat(3), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(somePeople, somePeople, (...sides) => {
        const [a, b] = sides.map((people) => people.map((person) => cloudOf(faceOf(person))));
        const sum = a.flatMap((x) => b.map((y) => distance(x, y))).reduce((total, apart) => total + apart);
        expect(distance(a.reduce(union), b.reduce(union))).toBeCloseTo(sum / a.length / b.length, 3);
      }),
      { numRuns: 30 },
    );
  });

  test('shortlists the right person among thousands, also after deletions', () => {
    const [faceOf, signatures] = [madeFaces(3), new Signatures()];
    const signed = (person) => signatureOf(cloudOf(faceOf(person)));
    for (let person = 0; person < 2000; person++) signatures.set(person, signed(person));
    for (let person = 1; person < 2000; person += 4) signatures.delete(person);
    const lists = Array.from({ length: 100 }, (_, at) => signatures.nearest(signed(20 * at)));
    expect(lists.filter((list, at) => list.includes(20 * at)).length).toBeGreaterThanOrEqual(98);
    expect(lists.flat().filter((person) => person % 4 === 1)).toEqual([]);
  });

  test('keeps a family together and strangers apart as a library grows', { timeout: 120_000 }, async () => {
    const figures = await measureGrouping(1000);
    expect(figures).toMatchObject({
      facesWithSomebodyElse: expect.closeTo(0, 2),
      familyFacesInTheirMainGroup: expect.closeTo(1, 1),
    });
  });

  test('does not join a group because of one face in it', async () => {
    await add(1, look(0), look(0), look(0), look(0, 0.25));
    const likeTheLast = look(0, 0.25).map((value, at) => value || look(0, 0.2, 1)[at]);
    await add(2, likeTheLast);
    expect(groups()).toEqual(['1@0 1@1 1@2 1@3', '2@0']);
  });

  test('keeps look-alikes apart when they are in the same frame, but not a face and its reflection', async () => {
    await add(1, { vector: look(0), x: 0.2 }, { vector: look(0, 0.25), start: 0, x: 0.8 });
    await add(2, { vector: look(1), x: 0.2 }, { vector: look(1, 0.1), start: 0, x: 0.8 });
    expect(groups()).toEqual(['1@0', '1@0', '2@0 2@0']);
  });

  test('asks more of a small face', async () => {
    await add(1, look(0), look(1));
    await add(2, look(0, 0.31), { vector: look(1, 0.31, 1), pixels: 44 });
    expect(groups()).toEqual(['1@0 2@0', '1@1', '2@1']);
  });

  test('takes up where an interruption left off', async () => {
    storeFaces(database, 1, [{ vector: look(0) }, { vector: look(0) }]);
    await groupFaces(database, AbortSignal.abort());
    expect(groups()).toEqual([]);
    await groupFaces(database);
    expect(groups()).toEqual(['1@0 1@1']);
  });
});

describe('following', () => {
  const seen = (vector, x = 100, clarity = 0.5) => ({
    vector,
    clarity,
    region: { x, y: 100, width: 80, height: 80, angle: 0 },
    describe: () => ({ x, y: 0, portrait: new Uint8Array() }),
  });
  const follow = (...frames) =>
    followFaces(
      frames.map((sightings, time) => ({ time, sightings })),
      frames.length,
    );

  test('makes one appearance of a face that turns away, described by its clearest frame', async () => {
    const found = await follow([seen(look(0))], [seen(look(0, 0.1), 110, 0.9)], [seen(look(0, 0.5), 120, 0)], []);
    expect(found).toMatchObject([{ start: 0, last: 2, end: 3, time: 1, x: 110 }]);
  });

  test('does not carry on across a cut to somebody else in the same place', async () => {
    expect(await follow([seen(look(0))], [seen(look(0, 0.4))])).toMatchObject([{ end: 1 }, { start: 1, end: 2 }]);
  });

  test('follows two people who change places, and leaves out a face that is never clear', async () => {
    const [a, b, profile] = [look(0), look(1), seen(look(2), 900, 0)];
    const found = await follow([seen(a, 100), seen(b, 400), profile], [seen(b, 100), seen(a, 400), profile]);
    expect(found).toMatchObject([
      { vector: a, end: 2 },
      { vector: b, end: 2 },
    ]);
  });
});

describe('names and corrections', () => {
  test('finds a person by their name or a word of it, in any case, unless they are hidden', async () => {
    for (const person of [0, 1, 2]) await add(person + 1, look(person));
    for (const [at, name] of ['Zoë Ångström', 'Zoe', 'Joanna'].entries())
      namePerson(database, personAt(`${at + 1}@0`), name);
    expect(await Promise.all(['zoe angstrom', 'ÅNGSTRÖM', 'Zoë', 'anna', ' '].map(videosFound))).toEqual([
      [1],
      [1],
      [2],
      [],
      [],
    ]);
    hidePerson(database, personAt('2@0'), true);
    expect(await videosFound('Zoe')).toEqual([1]);
    expect(peopleTrack.names(database).toSorted()).toEqual(['Joanna', 'Zoë Ångström']);
  });

  test('gives new footage the name, and keeps it when the footage that was named is removed', async () => {
    await add(1, look(0));
    namePerson(database, personAt('1@0'), 'Anna');
    await add(2, look(0, 0.1), look(1));
    database.run('delete from videos where id = 1');
    await readAgain([2]);
    expect(await allHits(peopleTrack, database, 'Anna')).toMatchObject([
      { videoId: 2, start: 0, end: 1, text: 'Anna' },
    ]);
  });

  test('recognises a merged person by either of their looks', async () => {
    await add(1, look(0), look(1));
    namePerson(database, personAt('1@1'), 'Anna');
    await mergePeople(database, [personAt('1@0'), personAt('1@1')]);
    await add(2, look(0, 0.2), look(1, 0.2));
    expect(everybody()).toMatchObject([{ name: 'Anna', faces: 4 }]);
  });

  test('never undoes a split, and gives a face that may be either twin to neither', async () => {
    await add(1, look(0, 0.1, 1), look(0, 0.1, 2));
    splitPerson(database, personAt('1@1'), [faceAt('1@1')]);
    await add(2, look(0, 0.1, 2));
    await add(3, look(0, 0.1, 3));
    expect(groups()).toEqual(['1@0', '1@1 2@0', '3@0']);
  });

  test('refuses what makes no sense, and changes nothing', async () => {
    await add(1, look(0), look(1));
    const id = personAt('1@0');
    expect(() => splitPerson(database, id, [faceAt('1@0')])).toThrow('all of the person’s faces');
    expect(() => splitPerson(database, id, [faceAt('1@1')])).toThrow('is not one of');
    await expect(mergePeople(database, [id, id])).rejects.toThrow('two different people');
    await expect(mergePeople(database, [id, 1e9])).rejects.toThrow('There is no person 1000000000');
    expect(count('face_marks')).toBe(0);
  });

  test('does not bring a forgotten person back by reading again', async () => {
    await add(1, look(0), look(1), look(0));
    forgetPerson(database, personAt('1@0'));
    await readAgain();
    expect(groups()).toEqual(['1@1']);
    expect(count('face_looks')).toBe(1);
  });

  test('holds through any run of changes, reading again and removal', { timeout: 120_000 }, async () => {
    const step = fc.tuple(
      fc.constantFrom('add', 'add', 'name', 'hide', 'merge', 'split', 'forget', 'remove'),
      fc.nat(20),
      fc.nat(20),
    );
    const kept = () =>
      database
        .all('select id, name, hidden from people where kept order by id')
        .map((person) => ({ ...person, places: placesOf(person.id) }));
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 25 }), async (steps) => {
        empty();
        for (const [at, [action, x, y]] of steps.entries()) {
          const [a, b] = [x, y].map((pick) => everybody()[pick % everybody().length]);
          if (action === 'add' || !a) await add(at + 1, look(x % 3, (y % 4) / 12, y % 5), look(y % 3, 0.05, x % 5));
          else if (action === 'name') namePerson(database, a.id, `Person ${y}`);
          else if (action === 'hide') hidePerson(database, a.id, !a.hidden);
          else if (action === 'merge' && a.id !== b.id) await mergePeople(database, [a.id, b.id]);
          else if (action === 'split' && a.faces > 1)
            splitPerson(database, a.id, [facesOf(database, a.id, ALL)[y % a.faces].id]);
          else if (action === 'forget') forgetPerson(database, a.id);
          else if (action === 'remove') {
            const videoId = [...stored.keys()][y % stored.size];
            database.run('delete from videos where id = ?', videoId);
            stored.delete(videoId);
          }
        }
        for (const { id, faces } of everybody()) expect(placesOf(id)).toHaveLength(faces);
        const [before, faces] = [kept(), count('faces')];
        await readAgain();
        expect(kept()).toEqual(before.map((person) => ({ ...person, places: expect.arrayContaining(person.places) })));
        expect(count('faces')).toBe(faces);
        empty();
        expect(['people', 'face_marks', 'face_groups', 'faces', 'face_looks'].map(count)).toEqual([0, 0, 0, 0, 0]);
      }),
      { numRuns: 40 },
    );
  });
});
