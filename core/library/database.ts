import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { withSeparator } from '../base/paths.ts';

type Value = string | number | Uint8Array | null;
type Bindings = Value[] | [Record<string, Value>];

const BUSY_MS = 10_000;

/** One SQLite file. Values are always bound, never written into a statement. */
export class Database {
  readonly #connection: DatabaseSyncInstance;
  readonly #readOnly: boolean;
  readonly #statements = new Map<string, StatementSyncInstance>();

  constructor(path: string, { readOnly = false, timeout = BUSY_MS } = {}) {
    this.#readOnly = readOnly;
    this.#connection = new DatabaseSync(path, { readOnly, timeout });
  }

  exec(sql: string): void {
    this.#connection.exec(sql);
  }

  get<Row>(sql: string, ...values: Bindings): Row | undefined {
    return this.#prepared(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Bindings): Row[] {
    return this.#prepared(sql).all(...values) as Row[];
  }

  /** The first column of every row. */
  column<Item>(sql: string, ...values: Bindings): Item[] {
    return this.all<Record<string, Item>>(sql, ...values).map((row) => Object.values(row)[0]!);
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: Bindings): number {
    return Number(this.#prepared(sql).run(...values).changes);
  }

  /** Returns the new row's id. */
  insert(sql: string, ...values: Bindings): number {
    return Number(this.#prepared(sql).run(...values).lastInsertRowid);
  }

  transaction<Result>(work: () => Result): Result {
    if (this.#connection.isTransaction) return work();
    this.exec('begin immediate');
    try {
      const result = work();
      this.exec('commit');
      return result;
    } catch (error) {
      if (this.#connection.isTransaction) this.exec('rollback');
      throw error;
    }
  }

  close(): void {
    if (!this.#connection.isOpen) return;
    try {
      // The binding keeps the file open until its statements are collected, so SQLite's own last checkpoint may never come.
      if (!this.#readOnly && !this.#connection.isTransaction) this.exec('pragma wal_checkpoint(truncate)');
    } catch {
      // What is not moved now stays safe in the write-ahead log.
    }
    this.#connection.close();
  }

  #prepared(sql: string): StatementSyncInstance {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}

/** A condition for paths at or under a root. It is a range, so it uses the index, and `%` means nothing in it. */
export function pathIsUnder(column: string): string {
  return `(${column} = $root or (${column} >= $from and ${column} < $to))`;
}

/** The bindings for `pathIsUnder`. */
export function under(root: string): { $root: string; $from: string; $to: string } {
  const from = withSeparator(root);
  return {
    $root: root,
    $from: from,
    $to: from.slice(0, -1) + String.fromCharCode(from.charCodeAt(from.length - 1) + 1),
  };
}

/** SQLite's primary result code, such as 5 for busy, 11 for corrupt, 13 for full and 26 for not a database. */
export function sqliteCode(error: unknown): number | undefined {
  return error instanceof Error && 'errcode' in error ? Number(error.errcode) & 0xff : undefined;
}

export const SQLITE = { busy: 5, corrupt: 11, full: 13, notADatabase: 26 };

export function isDamage(error: unknown): boolean {
  return sqliteCode(error) === SQLITE.corrupt || sqliteCode(error) === SQLITE.notADatabase;
}
