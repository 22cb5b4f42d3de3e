// What scans have met and left out, and why.
import type { PassedOver, PassedOverGroup } from '../engine/contract/passed-over.ts';
import { type Database, pathIsUnder, under } from './database.ts';

export interface PassedOverRecord extends PassedOver {
  size: number;
  modifiedAt: number;
  /** Only `not-video` is settled for as long as the file stays the same. The others are looked at again by every scan. */
  kind: PassedOverGroup['kind'];
}

const COLUMNS = 'path, size, modified_at as modifiedAt, kind, reason';

export function passedOverUnder(database: Database, root: string): PassedOverRecord[] {
  return database.all(`select ${COLUMNS} from passed_over where ${pathIsUnder('path')} order by path`, under(root));
}

/** Replaces what is known of the paths under `root`. */
export function recordPassedOver(database: Database, root: string, records: readonly PassedOverRecord[]): void {
  database.transaction(() => {
    database.run(`delete from passed_over where ${pathIsUnder('path')}`, under(root));
    for (const { path, size, modifiedAt, kind, reason } of records)
      database.run('insert or replace into passed_over values (?, ?, ?, ?, ?)', path, size, modifiedAt, kind, reason);
  });
}

export function passedOverByKind(database: Database, most: number): PassedOverGroup[] {
  const kinds = database.all<Omit<PassedOverGroup, 'first'>>(
    'select kind, count(*) as count from passed_over group by kind',
  );
  const sql = 'select path, reason from passed_over where kind = ? order by path limit ?';
  return kinds.map(({ kind, count }) => ({ kind, count, first: database.all(sql, kind, most) }));
}
