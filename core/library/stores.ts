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
  return database.get(`select ${columns} from stores where role = ?`, role);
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

export function promotePending(database: Database): void {
  database.transaction(() => {
    dropStore(database, 'active');
    database.run(`update stores set role = 'active'`);
  });
}
