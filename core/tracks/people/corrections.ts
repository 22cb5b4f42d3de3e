// What the user says about people. Each of these makes a person "kept", and marks where their faces are.
import { ReelseekError } from '../../base/errors.ts';
import { type ChangeKind, makeChange } from '../../library/changes.ts';
import type { Database } from '../../library/database.ts';
import type { Replacement } from '../track.ts';
import type { Library } from '../../library/library.ts';
import { addPerson, groupsOf, markFaces, splitGroup } from './groups.ts';

export function requirePerson(database: Database, id: number): { name: string | null; hidden: number; kept: number } {
  const person = database.get<{ name: string | null; hidden: number; kept: number }>(
    'select name, hidden, kept from people where id = ?',
    id,
  );
  if (!person)
    throw new ReelseekError('not-found', `There is no person ${id}. They may have been merged with another.`);
  return person;
}

function keep(database: Database, id: number): void {
  if (requirePerson(database, id).kept) return;
  database.run('update people set kept = 1 where id = ?', id);
  for (const group of groupsOf(database, id)) markFaces(database, group, id);
}

export function namePerson(database: Database, id: number, name: string | null): void {
  database.transaction(() => {
    keep(database, id);
    database.run('update people set name = ? where id = ?', name, id);
  });
}

export function hidePerson(database: Database, id: number, hidden: boolean): void {
  database.transaction(() => {
    keep(database, id);
    database.run('update people set hidden = ? where id = ?', Number(hidden), id);
  });
}

const isPerson = (database: Database, id: number): boolean =>
  database.get('select 1 from people where id = ?', id) !== undefined;

/**
 * The first that has a name stays, or else the first. Their groups stay apart, as a child looks unlike the adult.
 * Many are merged a few at a time.
 */
export async function mergePeople(database: Database, ids: readonly number[], signal?: AbortSignal): Promise<number> {
  const people = [...new Set(ids)].map((id) => ({ id, ...requirePerson(database, id) }));
  if (people.length < 2) throw new ReelseekError('invalid', 'A merge needs at least two different people.');
  const { id: stays } = people.find(({ name }) => name !== null) ?? people[0]!;
  const absorb = ({ id, hidden }: { id: number; hidden: number }): void => {
    if (id === stays || !isPerson(database, id)) return;
    keep(database, stays);
    keep(database, id);
    database.run('update face_groups set person_id = ? where person_id = ?', stays, id);
    database.run('update face_marks set person_id = ? where person_id = ?', stays, id);
    database.run('delete from people where id = ?', id);
    if (!hidden) hidePerson(database, stays, false);
  };
  await database.writeInSlices(people, absorb, signal);
  return stays;
}

/** Makes a new person of some of a person's faces, and returns their id. */
export function splitPerson(database: Database, id: number, faceIds: readonly number[]): number {
  return database.transaction(() => {
    keep(database, id);
    const sql =
      'select faces.id, group_id as groupId from face_groups join faces on group_id = face_groups.id where person_id = ?';
    const groupOf = new Map(
      database.all<{ id: number; groupId: number }>(sql, id).map((face) => [face.id, face.groupId]),
    );
    const leaving = [...new Set(faceIds)];
    const stranger = leaving.find((face) => !groupOf.has(face));
    if (stranger !== undefined) throw new ReelseekError('not-found', `Face ${stranger} is not one of person ${id}'s.`);
    if (leaving.length === groupOf.size)
      throw new ReelseekError(
        'invalid',
        'These are all of the person’s faces, so there is nothing to split them from.',
      );

    const newcomer = addPerson(database);
    for (const group of new Set(leaving.map((face) => groupOf.get(face)!))) {
      const faces = leaving.filter((face) => groupOf.get(face) === group);
      splitGroup(database, group, faces, newcomer);
    }
    keep(database, newcomer);
    return newcomer;
  });
}

/** Deletes their name and faces. Only where the faces were is kept, so that reading a video again passes over them. */
export function forgetPerson(database: Database, id: number): void {
  database.transaction(() => {
    keep(database, id);
    database.run('update face_marks set person_id = null where person_id = ?', id);
    for (const group of groupsOf(database, id)) database.run('delete from faces where group_id = ?', group);
    database.run('delete from people where id = ?', id);
  });
}

/** A person goes with their last face, unless a mark still names them. */
export const FACE_REMOVAL: ChangeKind<number> = {
  name: 'faces',
  apply({ database }, faceIds) {
    const chosen = 'faces where id in (select value from json_each(?))';
    const forget = `insert into face_marks select video_id, time, x, y, null from ${chosen}
      on conflict do update set person_id = null`;
    database.run(forget, JSON.stringify(faceIds));
    database.run(`delete from ${chosen}`, JSON.stringify(faceIds));
  },
};

/** `forgetPerson` for somebody who may have very many faces. */
export async function forgetInSlices(library: Library, id: number, signal: AbortSignal): Promise<void> {
  const { database } = library;
  requirePerson(database, id);
  const sql = 'select faces.id from face_groups join faces on group_id = face_groups.id where person_id = ?';
  const onDecided = (): void => {
    database.run('update people set name = null, hidden = 1, kept = 1 where id = ?', id);
  };
  await makeChange(library, FACE_REMOVAL, database.column<number>(sql, id), { onDecided, signal });
  // Faces may have joined them meanwhile, and marks may be waiting for faces that are yet to be read again.
  if (!isPerson(database, id)) return;
  for (const group of groupsOf(database, id)) markFaces(database, group, id);
  forgetPerson(database, id);
}

export function handOverMarks(database: Database, { from, to, turn }: Replacement): boolean {
  const sql = 'select time, x, y, person_id as personId from face_marks where video_id = ?';
  const marks = database.all<{ time: number; x: number; y: number; personId: number | null }>(sql, from);
  for (const { time, personId, ...point } of marks) {
    const { x, y } = turn(point);
    database.run('insert or ignore into face_marks values (?, ?, ?, ?, ?)', to, time, x, y, personId);
  }
  return marks.length > 0;
}
