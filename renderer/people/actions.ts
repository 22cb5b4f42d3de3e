// What can be done to people, with the questions that go before it.
import { counted } from '../../core/engine/contract/format.ts';
import { PEOPLE_PAGE, type Person } from '../../core/engine/contract/people.ts';
import { termOf } from '../../core/engine/contract/query-text.ts';
import { api } from '../app/bridge.ts';
import { show, useApp } from '../app/store.ts';
import { undoable } from '../app/undo.ts';
import { useSearch } from '../search/search-store.ts';
import { askName, confirm } from '../ui/dialogs.tsx';
import { askIfSamePerson } from './NamesakeDialog.tsx';

export const nameFor = ({ name }: Person): string => name ?? 'Unnamed person';

const change = (people: readonly Person[], work: () => Promise<string>): Promise<void> =>
  undoable({ of: 'people', ids: people.map(({ id }) => id) }, work);

/** Names that differ only in case or accents are one name to a search. */
async function namesakeOf({ id }: Person, name: string): Promise<Person | undefined> {
  const { people } = await api.listPeople({ limit: PEOPLE_PAGE });
  const isSame = (other: string): boolean => other.localeCompare(name, 'en', { sensitivity: 'base' }) === 0;
  const found = people.find((other) => other.id !== id && other.name !== null && isSame(other.name));
  return found && (await api.listPeople({ id: found.id, portraits: true })).people[0];
}

function mergeAll(people: readonly Person[]): Promise<void> {
  return change(people, async () => {
    const { id } = await api.mergePeople({ ids: people.map((person) => person.id) });
    const { screen, openId } = useApp.getState();
    if (screen === 'people' && openId !== null) show('people', id);
    return `Merged ${counted(people.length, 'person', 'people')}.`;
  });
}

export async function rename(person: Person): Promise<void> {
  const name = (await askName(person.name ? 'Rename this person' : 'Who is this?', person.name ?? ''))?.trim();
  if (!name || name === person.name) return;
  const namesake = await namesakeOf(person, name);
  const isSamePerson = namesake ? await askIfSamePerson(namesake, person) : false;
  if (isSamePerson === null) return;
  if (namesake && isSamePerson) return mergeAll([namesake, person]);
  return change([person], async () => {
    await api.namePerson({ id: person.id, name });
    return `Named this person “${name}”.`;
  });
}

/** It asks first only where a name would be lost. Returns whether they were merged. */
export async function merge(people: readonly Person[]): Promise<boolean> {
  const [stays, ...lost] = new Set(people.flatMap(({ name }) => name ?? []));
  const explanation = `${lost.map((name) => `“${name}”`).join(' and ')} will be called “${stays}” from now on.`;
  if (lost.length > 0 && !(await confirm('Are these the same person?', explanation, 'Merge'))) return false;
  await mergeAll(people);
  return true;
}

export function setHidden(people: readonly Person[], hidden: boolean): Promise<void> {
  return change(people, async () => {
    for (const { id } of people) await api.hidePerson({ id, hidden });
    const who = counted(people.length, 'person', 'people');
    return hidden ? `Hid ${who}.` : `Brought back ${who}.`;
  });
}

export function split(person: Person, faceIds: number[]): Promise<void> {
  return change([person], async () => {
    await api.splitPerson({ id: person.id, faceIds });
    return `Split off ${counted(faceIds.length, 'face')} as a separate person.`;
  });
}

export async function forget({ id, name }: Person): Promise<void> {
  const explanation =
    'Their name and faces are deleted from the library, which cannot be undone. Your footage is not touched. In new footage they will appear again, without a name.';
  if (await confirm(`Forget ${name ?? 'this person'}?`, explanation, 'Forget')) await api.forgetPerson({ id });
}

export function searchFor(name: string): void {
  useSearch.setState({ text: termOf('person', name), like: null, filters: {} });
  show('search');
}
