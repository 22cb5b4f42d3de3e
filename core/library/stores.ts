// A store is one model's vectors: a log, its graph's snapshots, and the spans that say which frames its rows are.
import { randomUUID } from 'node:crypto';
import type { Database } from './database.ts';

export interface StoredModel {
  id: string;
  name: string;
  key: string;
  dimension: number;
}

export interface Store {
  id: number;
  /** Names its folder. It changes whenever rows are renumbered. */
  uuid: string;
  modelId: string;
  modelName: string;
  modelKey: string;
  dimension: number;
  rows: number;
}

/** The active store answers searches. A pending one is being filled, and will replace it. */
export type Role = 'active' | 'pending';

export function storeIn(database: Database, role: Role): Store | undefined {
  const columns = 'id, uuid, model_id as modelId, model_name as modelName, model_key as modelKey, dimension, rows';
  return database.get(`select ${columns} from stores where role = ? and not retired`, role);
}

export function dropStore(database: Database, role: Role): void {
  database.run('delete from stores where role = ?', role);
}

export function createStore(database: Database, role: Role, model: StoredModel): void {
  database.transaction(() => {
    dropStore(database, role);
    const sql = 'insert into stores (role, uuid, model_id, model_name, model_key, dimension) values (?, ?, ?, ?, ?, ?)';
    database.run(sql, role, randomUUID(), model.id, model.name, model.key, model.dimension);
  });
}

/** For the same model, found under another id or in another folder. */
export function relinkStore(database: Database, store: Store, model: StoredModel): void {
  database.run('update stores set model_id = ?, model_name = ? where id = ?', model.id, model.name, store.id);
}

/** From now on the library behaves as if it had no pending store. Follow it with `deleteRetired`. */
export function retirePending(database: Database): void {
  database.run(`update stores set retired = 1 where role = 'pending'`);
}

/** The store that was active is retired. Follow it with `deleteRetired`. */
export function promotePending(database: Database): void {
  database.transaction(() => {
    // Roles are unique row by row, so a swap has to pass through a third one, which the table would refuse.
    database.exec('pragma ignore_check_constraints = on');
    try {
      database.exec(`update stores set role = 'leaving' where role = 'active';
        update stores set role = 'active' where role = 'pending';
        update stores set role = 'pending', retired = 1 where role = 'leaving'`);
    } finally {
      database.exec('pragma ignore_check_constraints = off');
    }
  });
}

/** Deletes a retired store, video by video. What an abort or a kill leaves is deleted by the next call. */
export async function deleteRetired(database: Database, signal?: AbortSignal): Promise<void> {
  const [id] = database.column<number>('select id from stores where retired');
  if (id === undefined) return;
  const forget = (videoId: number): void => {
    database.run('delete from spans where video_id = ? and store_id = ?', videoId, id);
    database.run('delete from progress where video_id = ? and store_id = ?', videoId, id);
  };
  await database.writeInSlices(database.ids('select video_id from progress where store_id = ?', id), forget, signal);
  database.run('delete from stores where id = ?', id);
}
