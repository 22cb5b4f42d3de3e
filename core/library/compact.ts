// Returns the space of removed videos, by copying the rest to a new log and switching to it in one transaction.
import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Library } from './library.ts';
import { deadRows, dropSpansIn, extentsOf } from './spans.ts';
import type { Store } from './stores.ts';

export function countDeadRows({ database }: Library, store: Store): number {
  return deadRows(database, store).reduce((sum, [start, end]) => sum + end - start, 0);
}

/** Returns how many bytes shorter the active log is. The caller sweeps the old one away when nothing reads it. */
export function compact(library: Library): Promise<number> {
  const { database } = library;
  return library.inTurn(async () => {
    const store = library.active;
    if (!store || countDeadRows(library, store) === 0) return 0;
    const uuid = randomUUID();
    const [from, to] = [library.logOf(store), library.logOf({ ...store, uuid })];
    const moves: [firstRow: number, id: number][] = [];
    let rows = 0;
    for (const { id, firstRow, count } of extentsOf(database, store)) {
      const { halves, damaged } = from.readHalves(firstRow, count);
      if (damaged.length > 0) dropSpansIn(database, store, [[firstRow, firstRow + count]]);
      else {
        to.write(rows, halves);
        moves.push([rows, id]);
        rows += count;
      }
      await setImmediate();
    }
    await to.flush();
    database.transaction(() => {
      for (const move of moves) database.run('update spans set first_row = ? where rowid = ?', ...move);
      database.run('update stores set uuid = ?, rows = ? where id = ?', uuid, rows, store.id);
    });
    return from.bytesFor(store.rows) - to.bytesFor(rows);
  });
}
