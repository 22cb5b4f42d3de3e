// Named, ordered lists of moments.
import { ReelseekError } from '../base/errors.ts';
import type { Selection } from '../engine/contract/collections.ts';
import type { Database } from './database.ts';

export interface StoredCollection {
  id: number;
  name: string;
  items: (Selection & { id: number })[];
}

function gone(what: string): ReelseekError {
  return new ReelseekError('not-found', `That ${what} is no longer in the library.`);
}

export function listCollections(database: Database): StoredCollection[] {
  const sql = `select id, video_id as videoId, start_time as start, end_time as end, time
    from collection_items where collection_id = ? order by position`;
  return database
    .all<{ id: number; name: string }>('select id, name from collections order by id')
    .map(({ id, name }) => ({ id, name, items: database.all(sql, id) }));
}

export function createCollection(database: Database, name: string): number {
  return database.insert('insert into collections (name) values (?)', name);
}

export function renameCollection(database: Database, id: number, name: string): void {
  if (!database.run('update collections set name = ? where id = ?', name, id)) throw gone('collection');
}

export function deleteCollection(database: Database, id: number): void {
  database.run('delete from collections where id = ?', id);
}

export function addItems(database: Database, id: number, items: readonly Selection[]): void {
  const sql = `insert into collection_items (collection_id, position, video_id, start_time, end_time, time)
    select ?1, (select coalesce(max(position), -1) + 1 from collection_items where collection_id = ?1), id, ?3, ?4, ?5
    from videos where id = ?2`;
  database.transaction(() => {
    if (!database.get('select 1 from collections where id = ?', id)) throw gone('collection');
    for (const { videoId, start, end, time } of items)
      if (!database.run(sql, id, videoId, start, end, time)) throw gone('video');
  });
}

export function trimItem(database: Database, id: number, { start, end, time }: Selection): void {
  const sql = 'update collection_items set start_time = ?, end_time = ?, time = ? where id = ?';
  if (!database.run(sql, start, end, time, id)) throw gone('moment');
}

export function moveItem(database: Database, id: number, position: number): void {
  const sql =
    'select id from collection_items where collection_id = (select collection_id from collection_items where id = ?) order by position';
  database.transaction(() => {
    const ids = database.column<number>(sql, id);
    if (ids.length === 0) throw gone('moment');
    const moved = ids.filter((other) => other !== id).toSpliced(position, 0, id);
    moved.forEach((item, at) => database.run('update collection_items set position = ? where id = ?', at, item));
  });
}

export function removeItem(database: Database, id: number): void {
  database.run('delete from collection_items where id = ?', id);
}
