// People and their faces, as they are shown.
import type { Face, Person } from '../../engine/contract/people.ts';
import type { Database } from '../../library/database.ts';

type PersonRow = Omit<Person, 'videos'>;

export interface Page {
  offset: number;
  limit: number;
}

const FACES_OF = 'from face_groups join faces on group_id = face_groups.id';

/** Those with names first, and then the most seen. */
export function listPeople(
  database: Database,
  { id, hidden, offset, limit }: Page & { id?: number; hidden?: boolean },
): { people: PersonRow[]; total: number } {
  const from = `from people where ($id is null or id = $id) and ($hidden is null or hidden = $hidden)
    and exists (select 1 from face_groups where person_id = people.id)`;
  const filter = { $id: id ?? null, $hidden: hidden === undefined ? null : Number(hidden) };
  const sql = `select id, name, hidden, (select sum(size) from face_groups where person_id = people.id) as faces ${from}
    order by name is null, faces desc, id limit $limit offset $offset`;
  const rows = database.all<Omit<PersonRow, 'hidden'> & { hidden: number }>(sql, {
    ...filter,
    $limit: limit,
    $offset: offset,
  });
  return {
    people: rows.map((row) => ({ ...row, hidden: row.hidden === 1 })),
    total: database.column<number>(`select count(*) ${from}`, filter)[0]!,
  };
}

function videosOf(database: Database, personId: number): string[] {
  return database.column(
    `select path from videos where id in (select video_id ${FACES_OF} where person_id = ?) order by path`,
    personId,
  );
}

function clearestFaceOf(database: Database, personId: number): number {
  return database.column<number>(
    `select faces.id ${FACES_OF} where person_id = ? order by clarity desc limit 1`,
    personId,
  )[0]!;
}

/** Group by group, so that what was merged by mistake is found together. */
export function facesOf(database: Database, personId: number, { offset, limit }: Page): Face[] {
  const sql = `select faces.id, video_id as videoId, path, start_time as start, end_time as end, time
    ${FACES_OF} join videos on videos.id = video_id
    where person_id = ? order by group_id, video_id, start_time limit ? offset ?`;
  return database.all(sql, personId, limit, offset);
}

function portraitOf(database: Database, faceId: number): { portrait: string } {
  const [jpeg] = database.column<Uint8Array>('select portrait from face_looks where face_id = ?', faceId);
  return { portrait: `data:image/jpeg;base64,${Buffer.from(jpeg!).toString('base64')}` };
}

export function describePeople(
  database: Database,
  { portraits, ...request }: Page & { id?: number; hidden?: boolean; portraits: boolean },
): { people: Person[]; total: number } {
  const { people, total } = listPeople(database, request);
  const described = people.map((person) => ({
    ...person,
    videos: videosOf(database, person.id),
    ...(portraits && portraitOf(database, clearestFaceOf(database, person.id))),
  }));
  return { people: described, total };
}

export function describeFaces(
  database: Database,
  { id, portraits, ...page }: Page & { id: number; portraits: boolean },
): Face[] {
  return facesOf(database, id, page).map((face) => ({ ...face, ...(portraits && portraitOf(database, face.id)) }));
}
