// What can be done to people, with the questions that go before it.
import type { Person } from '../../core/engine/contract/people.ts';
import { termOf } from '../../core/engine/contract/query-text.ts';
import { api } from '../app/bridge.ts';
import { notify, show } from '../app/store.ts';
import { useSearch } from '../search/search-store.ts';
import { askName, confirm } from '../ui/dialogs.tsx';

export const nameFor = ({ name }: Person): string => name ?? 'Unnamed person';

export async function rename({ id, name: old }: Person): Promise<void> {
  const name = await askName(old ? 'Rename this person' : 'Who is this?', old ?? '');
  if (name) await api.namePerson({ id, name });
}

/** It asks first only where a name would be lost. Returns whether they were merged. */
export async function merge(people: readonly Person[]): Promise<boolean> {
  const [stays, ...lost] = new Set(people.flatMap(({ name }) => name ?? []));
  const explanation = `${lost.map((name) => `“${name}”`).join(' and ')} will be called “${stays}” from now on.`;
  if (lost.length > 0 && !(await confirm('Are these the same person?', explanation, 'Merge'))) return false;
  await api.mergePeople({ ids: people.map(({ id }) => id) });
  return true;
}

export async function setHidden(people: readonly Person[], hidden: boolean): Promise<void> {
  for (const { id } of people) await api.hidePerson({ id, hidden });
}

export async function split({ id }: Person, faceIds: number[]): Promise<void> {
  await api.splitPerson({ id, faceIds });
  notify(faceIds.length === 1 ? 'That face is now a separate person.' : 'Those faces are now a separate person.');
}

export async function forget({ id, name }: Person): Promise<void> {
  const explanation =
    'Their name and faces are deleted from the library. Your footage is not touched. In new footage they will appear again, without a name.';
  if (await confirm(`Forget ${name ?? 'this person'}?`, explanation, 'Forget')) await api.forgetPerson({ id });
}

export function searchFor(name: string): void {
  useSearch.setState({ text: termOf('person', name), like: null, filters: {} });
  show('search');
}
