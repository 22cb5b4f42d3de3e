// Grouping as a library grows, on made vectors: its time, its longest hold on the engine, and its mistakes.
import { statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { max, range, sum } from 'd3-array';
import { randomLcg } from 'd3-random';
import { openCatalogue } from '../../core/library/catalogue.ts';
import type { Database } from '../../core/library/database.ts';
import { groupFaces } from '../../core/tracks/people/grouping.ts';
import { listPeople } from '../../core/tracks/people/listing.ts';
import { log } from '../log.ts';
import { madeFaces, storeFaces } from './made-faces.ts';

const FACES_PER_VIDEO = 100;
const ROUNDS = 10;
/** Half of the faces are of a family, a quarter of acquaintances with ten each, and a quarter of strangers seen once. */
const FAMILY = 20;

function cpuMsSoFar(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The work's CPU time, and the most of it that passed between two turns of the event loop. */
async function timeInTurns(work: () => Promise<unknown>): Promise<{ cpuMs: number; longestHoldCpuMs: number }> {
  const turns = [cpuMsSoFar()];
  const done = work().then(() => true);
  do turns.push(cpuMsSoFar());
  while (!(await Promise.race([done, setImmediate(false)])));
  turns.push(cpuMsSoFar());
  const holds = turns.slice(1).map((time, at) => time - turns[at]!);
  return { cpuMs: turns.at(-1)! - turns[0]!, longestHoldCpuMs: max(holds)! };
}

function mistakes(database: Database, truth: readonly number[]): object {
  const sql = 'select person_id from faces join face_groups on face_groups.id = group_id order by faces.id';
  const tallies = new Map<number, Map<number, number>>();
  for (const [face, person] of database.column<number>(sql).entries()) {
    const tally = tallies.get(person) ?? new Map<number, number>();
    tallies.set(person, tally.set(truth[face]!, (tally.get(truth[face]!) ?? 0) + 1));
  }
  const groups = [...tallies.values()];
  const rightlyPlaced = sum(groups, (tally) => max(tally.values()));
  const familyTogether = sum(range(FAMILY), (member) => max(groups, (tally) => tally.get(member)));
  return {
    people: new Set(truth).size,
    groups: groups.length,
    facesWithSomebodyElse: 1 - rightlyPlaced / truth.length,
    familyFacesInTheirMainGroup: familyTogether / truth.filter((person) => person < FAMILY).length,
  };
}

export async function measureGrouping(faces: number): Promise<object> {
  const folder = await mkdtemp(join(tmpdir(), 'reelseek-bench-'));
  const database = openCatalogue(folder, 'write');
  const [random, faceOf] = [randomLcg(1), madeFaces(2)];
  const truth: number[] = [];
  const somebody = (): number => {
    const kind = random();
    if (kind < 0.5) return Math.floor(FAMILY * random());
    return kind < 0.75 ? FAMILY + Math.floor((faces / 40) * random()) : faces + truth.length;
  };
  const rounds = [];
  try {
    for (let round = 1, videoId = 1; round <= ROUNDS; round++) {
      const before = truth.length;
      while (truth.length < (faces * round) / ROUNDS) {
        const found = Array.from({ length: FACES_PER_VIDEO }, () => {
          truth.push(somebody());
          return { vector: faceOf(truth.at(-1)!), portrait: new Uint8Array(3000) };
        });
        storeFaces(database, videoId++, found);
      }
      const { cpuMs, longestHoldCpuMs } = await timeInTurns(() => groupFaces(database));
      rounds.push({ faces: truth.length, cpuMsPerFace: cpuMs / (truth.length - before), longestHoldCpuMs });
      log('grouping', rounds.at(-1));
    }
    const listing = await timeInTurns(async () => listPeople(database, { hidden: false, offset: 0, limit: 120 }));
    return {
      ...mistakes(database, truth),
      listingCpuMs: listing.cpuMs,
      catalogueBytes: statSync(join(folder, 'catalogue.sqlite')).size,
      rounds,
    };
  } finally {
    database.close();
    await rm(folder, { recursive: true });
  }
}
