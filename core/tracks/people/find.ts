// Finds people by the names that the user gave them.
import { fold } from '../../base/fold.ts';
import { addTo } from '../../base/maps.ts';
import type { Database } from '../../library/database.ts';
import { inWindow, type Proposal, proposedRows } from '../proposed-rows.ts';
import { joinHits } from '../join-hits.ts';
import type { Candidates, Hit, TrackQuery } from '../track.ts';

type FaceHit = Omit<Hit, 'videoId' | 'score'> & { personId: number };

/** "Anna" finds Anna Lindqvist, unless somebody is called just that. */
const PART_OF_NAME = 0.9;

const FACES_OF_PEOPLE: Proposal = {
  table: 'faces',
  sql: `select faces.id, video_id from faces cross join face_groups on group_id = face_groups.id
    where person_id in (select value from json_each($clue)) and ${inWindow('faces.id')}`,
};

/** Between spaces, so that only whole words are found in it. */
const spaced = (name: string): string =>
  ` ${fold(name)
    .split(/[\s,"“”-]+/)
    .filter(Boolean)
    .join(' ')} `;

function namedPeople(database: Database): { id: number; name: string }[] {
  return database.all('select id, name from people where name is not null and not hidden');
}

/** The names that a search may hold, as they were typed. */
export function knownNames(database: Database): string[] {
  return [...new Set(namedPeople(database).map(({ name }) => name))];
}

function peopleCalled(database: Database, words: string): { ids: string; score: number } {
  const wanted = spaced(words);
  const partly = namedPeople(database).filter(({ name }) => spaced(name).includes(wanted));
  const exactly = partly.filter(({ name }) => spaced(name) === wanted);
  const people = exactly.length > 0 ? exactly : partly;
  return { ids: JSON.stringify(people.map(({ id }) => id)), score: exactly.length > 0 ? 1 : PART_OF_NAME };
}

export async function findPerson(database: Database, query: TrackQuery): Promise<Candidates> {
  const { ids, score } = peopleCalled(database, query.words);
  const videoIds = score >= (query.leastScore ?? 0) ? query.videoIds : new Set<number>();
  const faceIds = await proposedRows(database, FACES_OF_PEOPLE, ids, videoIds);
  const sql = `select person_id as personId, name as text, start_time as start, end_time as end, time
    from faces join face_groups on group_id = face_groups.id join people on person_id = people.id
    where faces.id in (select value from json_each(?)) and name is not null`;
  const hitsIn = (videoId: number): Promise<Hit[]> => {
    const hitsByPerson = new Map<number, Hit[]>();
    const faces = database.all<FaceHit>(sql, JSON.stringify(faceIds.get(videoId) ?? []));
    for (const { personId, ...face } of faces) addTo(hitsByPerson, personId, { ...face, videoId, score });
    return Promise.resolve([...hitsByPerson.values()].flatMap(joinHits));
  };
  return { ceilings: new Map(Array.from(faceIds.keys(), (videoId) => [videoId, score])), hitsIn };
}

export function countFaces(database: Database, words: string): Promise<number> {
  const sql = 'select total(size) from face_groups where person_id in (select value from json_each(?))';
  return Promise.resolve(database.column<number>(sql, peopleCalled(database, words).ids)[0]!);
}
