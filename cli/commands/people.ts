import type { Command } from 'commander';
import { ReelseekError } from '../../core/base/errors.ts';
import { fold } from '../../core/base/fold.ts';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import { type Face, PEOPLE_PAGE, type Person } from '../../core/engine/contract/people.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { someWords } from '../arguments.ts';
import type { LibraryCommand, Outcome } from '../command.ts';
import { report, videoAt, withEngine } from '../context.ts';
import { notice, table } from '../terminal.ts';

const HELP = `
A person is given by their number in "people list", or by their name.

People is off until you run "reelseek index FOLDER --with people". The library then holds a small picture of each
face and numbers that describe it. They never leave this computer, and "people forget --all" deletes them.`;

const isNumber = (text: string): boolean => /^[1-9]\d{0,14}$/.test(text);

async function allPages<Item>(page: (range: { offset: number; limit: number }) => Promise<Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for (;;) {
    const more = await page({ offset: items.length, limit: PEOPLE_PAGE });
    items.push(...more);
    if (more.length < PEOPLE_PAGE) return items;
  }
}

const everybody = ({ api }: Engine, hidden?: boolean): Promise<Person[]> =>
  allPages(async (range) => (await api.listPeople({ hidden, ...range })).people);

const facesOf = ({ api }: Engine, id: number): Promise<Face[]> => allPages((range) => api.listFaces({ id, ...range }));

async function personCalled(engine: Engine, who: string): Promise<Person> {
  const [numbered] = isNumber(who) ? (await engine.api.listPeople({ id: Number(who) })).people : [];
  if (numbered) return numbered;
  const named = (await everybody(engine)).filter(({ name }) => name !== null && fold(name) === fold(who.trim()));
  if (named.length === 1) return named[0]!;
  if (named.length === 0)
    throw new ReelseekError('not-found', `There is no person "${who}". See "reelseek people list".`);
  const numbers = named.map(({ id }) => id).join(', ');
  throw new ReelseekError(
    'invalid',
    `${named.length} people are called "${who}". Give one of their numbers: ${numbers}.`,
  );
}

async function idsOf(engine: Engine, people: readonly string[]): Promise<number[]> {
  const found = await Promise.all(people.map((who) => personCalled(engine, who)));
  return [...new Set(found.map(({ id }) => id))];
}

/** A number is a face, and anything else a video, which stands for all of the person's faces in it. */
async function faceIdsOf(engine: Engine, id: number, given: readonly string[]): Promise<number[]> {
  const faces = await facesOf(engine, id);
  const ids = given.filter(isNumber).map(Number);
  for (const path of given.filter((text) => !isNumber(text))) {
    const video = await videoAt(engine, path);
    const inVideo = faces.filter(({ videoId }) => videoId === video.id);
    if (inVideo.length === 0) throw new ReelseekError('not-found', `Person ${id} is not in "${path}".`);
    ids.push(...inVideo.map((face) => face.id));
  }
  return ids;
}

function linesFor(people: readonly Person[]): string[] {
  return table(
    people.map(({ id, name, hidden, faces, videos }) => [
      String(id),
      `${name ?? '(no name)'}${hidden ? ' (hidden)' : ''}`,
      `${counted(faces, 'face')} in ${videos.length === 1 ? videos[0] : counted(videos.length, 'video')}`,
    ]),
  );
}

async function showEverybody(engine: Engine, hidden: boolean): Promise<Outcome> {
  const people = await everybody(engine, hidden);
  const isOn = (await engine.api.status()).tracks.some(({ name, on }) => name === 'people' && on);
  const whyNone = hidden ? 'Nobody is hidden.' : 'No people have been found.';
  const none = isOn ? whyNone : 'People is off. Switch it on with "reelseek index FOLDER --with people".';
  return { json: { people }, lines: people.length > 0 ? linesFor(people) : [none] };
}

async function showFaces(engine: Engine, who: string): Promise<Outcome> {
  const person = await personCalled(engine, who);
  const faces = await facesOf(engine, person.id);
  const rows = faces.map(({ id, start, end, path }) => [
    `  face ${id}`,
    `${formatTime(start)}–${formatTime(end)}`,
    path,
  ]);
  return { json: { people: [person], faces }, lines: [...linesFor([person]), ...table(rows)] };
}

async function showPeople(engine: Engine, ids: readonly number[]): Promise<Outcome> {
  const people = await Promise.all(ids.map((id) => personCalled(engine, String(id))));
  return { json: { people }, lines: linesFor(people) };
}

async function forget(engine: Engine, people: readonly string[]): Promise<void> {
  const ids = await idsOf(engine, people);
  for (const id of ids) await engine.api.forgetPerson({ id });
  notice(`Deleted the faces of ${counted(ids.length, 'person', 'people')}.`);
}

async function forgetEverybody({ api }: Engine): Promise<void> {
  await api.chooseTracks({ without: ['people'] });
  notice('Deleted every face and name, and switched People off.');
}

export function addPeopleCommands(program: LibraryCommand): void {
  const group = program
    .command('people')
    .description('name and correct the people in your footage')
    .addHelpText('after', HELP);

  group
    .command('list [person]', { isDefault: true })
    .description('show the people, or one person’s faces')
    .option('--hidden', 'show those who are hidden instead')
    .reads((engine, who: string | undefined, { hidden = false }: { hidden?: boolean }) =>
      who === undefined ? showEverybody(engine, hidden) : showFaces(engine, who),
    );

  group
    .command('name <person>')
    .argument('<name>', 'what to search for them by; "" takes their name away', (text) => text && someWords(text))
    .description('name a person')
    .writes(async (engine, who: string, name: string) => {
      const { id } = await personCalled(engine, who);
      await engine.api.namePerson({ id, name: name || null });
      return showPeople(engine, [id]);
    });

  group
    .command('merge <person> <others...>')
    .description('say that these are one person; the first name among them stays')
    .writes(async (engine, who: string, others: string[]) => {
      const { id } = await engine.api.mergePeople({ ids: await idsOf(engine, [who, ...others]) });
      return showPeople(engine, [id]);
    });

  group
    .command('split <person>')
    .argument('<faces...>', 'numbers from "people list PERSON", or videos')
    .description('say that these faces are somebody else')
    .writes(async (engine, who: string, given: string[]) => {
      const { id } = await personCalled(engine, who);
      const other = await engine.api.splitPerson({ id, faceIds: await faceIdsOf(engine, id, given) });
      return showPeople(engine, [id, other.id]);
    });

  group
    .command('hide <people...>')
    .description('leave people out of the list and out of searches')
    .option('--undo', 'show them again')
    .writes(async (engine, people: string[], { undo }: { undo?: boolean }) => {
      const ids = await idsOf(engine, people);
      for (const id of ids) await engine.api.hidePerson({ id, hidden: !undo });
      return showPeople(engine, ids);
    });

  group
    .command('forget [people...]')
    .description('delete people’s names and faces; the footage is not touched')
    .option('--all', 'delete everybody’s, and switch People off')
    .action((people: string[], { all = false }: { all?: boolean }, command: Command) => {
      if (all ? people.length > 0 : people.length === 0)
        command.error('error: give either the people to forget or --all.');
      return withEngine(command, {}, async (engine) => {
        await (all ? forgetEverybody(engine) : forget(engine, people));
        report(command, { people: await everybody(engine, false) }, []);
      });
    });
}
