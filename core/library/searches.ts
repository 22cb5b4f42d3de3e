// Recent and saved searches.
import type { Database } from './database.ts';
import type { VideoFilters } from './videos.ts';

const RECENT = 20;

export interface RememberedSearch {
  id: number;
  text: string;
  filters: VideoFilters;
  saved: boolean;
}

export function listSearches(database: Database): RememberedSearch[] {
  const rows = database.all<{ id: number; text: string; filters: string; saved: number }>(
    'select * from searches order by id desc',
  );
  return rows.map((row) => ({ ...row, filters: JSON.parse(row.filters) as VideoFilters, saved: row.saved === 1 }));
}

/** Moves a search to the top. It stays saved or not unless `saved` says otherwise. */
export function rememberSearch(database: Database, text: string, filters: VideoFilters, saved?: boolean): void {
  const sql = `insert or replace into searches (text, filters, saved)
    values (?1, ?2, coalesce(?3, (select saved from searches where text = ?1 and filters = ?2), 0))`;
  database.transaction(() => {
    database.run(
      sql,
      text,
      JSON.stringify(filters, Object.keys(filters).toSorted()),
      saved === undefined ? null : Number(saved),
    );
    database.run(
      'delete from searches where id in (select id from searches where not saved order by id desc limit -1 offset ?)',
      RECENT,
    );
  });
}

export function forgetSearch(database: Database, id: number): void {
  database.run('delete from searches where id = ?', id);
}
