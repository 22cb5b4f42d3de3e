// Puts each new face with the faces that it resembles, by average linkage. In doubt it starts a new person, as a split
// takes one click to mend and a wrong merge hides among the right faces.
import { setImmediate } from 'node:timers/promises';
import type { Database } from '../../library/database.ts';
import {
  addGroup,
  addPerson,
  bufferOf,
  describeGroup,
  type Group,
  groupById,
  markAt,
  markFaces,
  measureGroup,
  type Whereabouts,
  seenTogether,
} from './groups.ts';
import { distance, union } from './likeness.ts';
import { signatureOf, Signatures } from './signatures.ts';

/** The greatest mean distance at which groups join. dlib's own limit for one pair is 0.36 on this scale. */
const LIMIT = 0.33;
/**
 * Among many strangers some look alike by chance. So the limit falls for each tenfold that a group is rarer than one
 * face in fifty, and those who are seen often keep the whole of it.
 */
const RARITY = { from: 50, perTenfold: 0.035 };
/** Small faces lose what tells people apart. */
const SMALL = { pixels: 56, penalty: 0.03 };
/** Faces in the same frame are different people, unless they are as alike as in a mirror. */
const MIRROR = 0.18;
/** A face that is as near as this to being a second named person goes to neither. */
const DOUBT = 0.03;
/** How long the engine is kept from other work. */
const SLICE_MS = 20;
const SIGNATURES_PER_STEP = 2000;
const SMALL_GROUP = 8;

/** A group that has grown may now reach another. One more face hardly moves a large one, so it looks again as it doubles. */
const hasGrownMuch = (before: number, after: number): boolean =>
  after <= SMALL_GROUP || Math.floor(Math.log2(after)) !== Math.floor(Math.log2(before));

class Grouping {
  readonly #database: Database;
  readonly #signatures = new Signatures();
  readonly #faces: number;

  constructor(database: Database) {
    this.#database = database;
    this.#faces = database.column<number>('select count(*) from faces')[0]!;
  }

  /** Yields between steps, any of which leaves the catalogue whole. The user may change it in between. */
  *steps(): Generator<void> {
    const database = this.#database;
    const sql = `select id, signature from face_groups where id > ? and signature is not null order by id limit ?`;
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: { id: number; signature: Uint8Array }[] = database.all(sql, after, SIGNATURES_PER_STEP);
      for (const { id, signature } of rows) this.#signatures.set(id, new Int32Array(bufferOf(signature)));
      after = rows.at(-1)?.id;
      yield;
    }
    for (let work = nextWork(database); work; work = nextWork(database)) {
      if ('groupId' in work) this.#describe(work.groupId);
      else this.#assign(work);
      yield;
    }
  }

  #describe(id: number, cloud = measureGroup(this.#database, id)): void {
    this.#signatures.set(id, describeGroup(this.#database, id, cloud));
  }

  #assign(face: NewFace): void {
    const database = this.#database;
    const id = addGroup(database, markAt(database, face)?.personId ?? addPerson(database), [face.id]);
    this.#describe(id);
    let group = groupById(database, id)!;
    let partner = this.#partnerOf(group, face.pixels < SMALL.pixels ? SMALL.penalty : 0);
    while (partner) {
      const sizeBefore = Math.max(group.size, partner.size);
      group = this.#join(group, partner);
      partner = hasGrownMuch(sizeBefore, group.size) ? this.#partnerOf(group, 0) : undefined;
    }
  }

  #limitFor(size: number): number {
    return LIMIT - RARITY.perTenfold * Math.max(0, Math.log10(this.#faces / size / RARITY.from));
  }

  #partnerOf(group: Group, penalty: number): Group | undefined {
    const database = this.#database;
    const mayJoin = (other: Group, apart: number): boolean => {
      if (group.kept && other.kept && group.personId !== other.personId) return false;
      const [small, large] = group.size < other.size ? [group, other] : [other, group];
      if (apart + penalty > this.#limitFor(large.size)) return false;
      return apart < MIRROR || !seenTogether(database, small.id, large.id);
    };
    const [nearest, ...rest] = this.#signatures
      .nearest(signatureOf(group))
      .flatMap((id) => (id === group.id ? [] : (groupById(database, id) ?? [])))
      .map((other) => ({ other, apart: distance(group, other) }))
      .filter(({ other, apart }) => mayJoin(other, apart))
      .toSorted((a, b) => a.apart - b.apart);
    if (!nearest?.other.kept) return nearest?.other;
    const rival = rest.find(({ other }) => other.kept && other.personId !== nearest.other.personId);
    return rival && rival.apart < nearest.apart + DOUBT ? undefined : nearest.other;
  }

  /** The kept person's group stays, or else the larger, or else the older. */
  #join(a: Group, b: Group): Group {
    const database = this.#database;
    const aStays = (Number(a.kept) - Number(b.kept) || a.size - b.size || b.id - a.id) > 0;
    const [stays, goes] = aStays ? [a, b] : [b, a];
    if (stays.kept) markFaces(database, goes.id, stays.personId);
    database.run('update faces set group_id = ? where group_id = ?', stays.id, goes.id);
    database.run('delete from face_groups where id = ?', goes.id);
    const group = { ...stays, ...union(stays, goes) };
    this.#signatures.delete(goes.id);
    this.#describe(group.id, group);
    return group;
  }
}

type NewFace = Whereabouts & { id: number; pixels: number };

function nextWork(database: Database): { groupId: number } | NewFace | undefined {
  const face = `select id, video_id as videoId, start_time as start, end_time as end, time, x, y, pixels
    from faces where group_id is null limit 1`;
  return database.get('select id as groupId from face_groups where signature is null limit 1') ?? database.get(face);
}

/** Groups the new faces, and brings outdated groups up to date. What an abort leaves is done by the next call. */
export async function groupFaces(database: Database, signal?: AbortSignal): Promise<void> {
  if (!nextWork(database)) return;
  const steps = new Grouping(database).steps();
  const workSlice = (): boolean => {
    const until = performance.now() + SLICE_MS;
    while (performance.now() < until) if (steps.next().done) return true;
    return false;
  };
  while (!signal?.aborted && !database.transaction(workSlice)) await setImmediate();
}
