// Groups of faces, and the marks that tie faces to people, as the catalogue holds them.
import type { Point } from '../../base/orientation.ts';
import type { Selection } from '../../engine/contract/collections.ts';
import type { Database } from '../../library/database.ts';
import { type Cloud, cloudOf, union } from './likeness.ts';
import { signatureOf } from './signatures.ts';

export interface Group extends Cloud {
  id: number;
  personId: number;
  /** The user has named or corrected its person. */
  kept: boolean;
}

/** A large group is described by this many of its faces. */
const SAMPLE = 500;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A copy, as a blob may not start where wider numbers need it to. */
export const bufferOf = (blob: Uint8Array): ArrayBuffer => new Uint8Array(blob).buffer;

/** Undefined if it has gone, or is outdated. */
export function groupById(database: Database, id: number): Group | undefined {
  const sql = `select person_id as personId, kept, size, spread, centre
    from face_groups join people on people.id = person_id where face_groups.id = ? and centre is not null`;
  const row = database.get<{ personId: number; kept: number; size: number; spread: number; centre: Uint8Array }>(
    sql,
    id,
  );
  return row && { ...row, id, kept: row.kept === 1, centre: new Int16Array(bufferOf(row.centre)) };
}

/** Returns its signature. */
export function describeGroup(database: Database, id: number, cloud: Cloud): Int32Array {
  const signature = signatureOf(cloud);
  const sql = 'update face_groups set size = ?, signature = ?, spread = ?, centre = ? where id = ?';
  database.run(sql, cloud.size, bytesOf(signature), cloud.spread, bytesOf(cloud.centre), id);
  return signature;
}

export function measureGroup(database: Database, id: number): Cloud {
  const ids = database.column<number>('select id from faces where group_id = ?', id);
  const stride = Math.ceil(ids.length / SAMPLE);
  const clouds = ids
    .filter((_, index) => index % stride === 0)
    .map((face) => database.column<Uint8Array>('select vector from face_looks where face_id = ?', face)[0]!)
    .map((blob) => cloudOf(new Int8Array(bufferOf(blob))));
  return { ...clouds.reduce(union), size: ids.length };
}

export function addPerson(database: Database): number {
  return database.insert('insert into people default values');
}

/** The group is outdated until it is described. */
export function addGroup(database: Database, personId: number, faceIds: readonly number[]): number {
  const id = database.insert('insert into face_groups (person_id, size) values (?, ?)', personId, faceIds.length);
  database.run(
    'update faces set group_id = ? where id in (select value from json_each(?))',
    id,
    JSON.stringify(faceIds),
  );
  return id;
}

export function groupsOf(database: Database, personId: number): number[] {
  return database.column('select id from face_groups where person_id = ?', personId);
}

/** Makes some of a group's faces a new group of this person's, and returns its id. */
export function splitGroup(database: Database, groupId: number, faceIds: readonly number[], personId: number): number {
  const id = addGroup(database, personId, faceIds);
  const shrink = 'update face_groups set size = size - ?, signature = null, spread = null, centre = null where id = ?';
  database.run(shrink, faceIds.length, groupId);
  database.run('delete from face_groups where id = ? and size = 0', groupId);
  return id;
}

export function unmarkFaces(database: Database, groupId: number): void {
  const sql = `delete from face_marks
    where (video_id, time, x, y) in (select video_id, time, x, y from faces where group_id = ?)`;
  database.run(sql, groupId);
}

/** Records whose a group's faces are. With null, that they are to be forgotten. */
export function markFaces(database: Database, groupId: number, personId: number | null): void {
  const sql = `insert into face_marks select video_id, time, x, y, ?2 from faces where group_id = ?1
    on conflict do update set person_id = ?2 where person_id is not ?2`;
  database.run(sql, groupId, personId);
}

/** In shares of the frame's sides. A mark outlasts a change of FFmpeg, after which a face may be found a little aside. */
const MARK_REACH = 0.03;

/** When a face is seen in a video, and where it is in its clearest frame. */
export type Whereabouts = Selection & Point;

export function markAt(
  database: Database,
  { videoId, start, end, time, x, y }: Whereabouts,
): { personId: number | null } | undefined {
  const sql = `select person_id as personId from face_marks
    where video_id = ?1 and time >= ?2 and (time < ?3 or time = ?4) and max(abs(x - ?5), abs(y - ?6)) < ${MARK_REACH}
    order by abs(time - ?4), abs(x - ?5) + abs(y - ?6) limit 1`;
  return database.get(sql, videoId, start, end, time, x, y);
}

/** Whether a face of each is in the same frame. `small` should be the smaller. */
export function seenTogether(database: Database, small: number, large: number): boolean {
  const sql = `select 1 from faces a cross join faces b on b.group_id = ?2 and b.span_id = a.span_id
    where a.group_id = ?1 and a.start_time <= b.last_time and b.start_time <= a.last_time limit 1`;
  return database.get(sql, small, large) !== undefined;
}
