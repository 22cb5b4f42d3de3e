// Rolling copies of the catalogue. One counts once it has been checked, which its label says.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import { abandonChanges } from '../changes.ts';
import { Database } from '../database.ts';
import { readChecked, writeChecked } from './checked-json.ts';
import { hashOf } from './seal.ts';
import { readUserData } from './user-data-copy.ts';

/** Enough of a catalogue to tell how far a backup is behind it. */
export interface Summary {
  /** The vector logs that it points into. */
  logs: string;
  rows: number;
  rest: string;
}

export interface Backup {
  path: string;
  /** Milliseconds since 1970. */
  time: number;
  sha256: string;
  /** Null for the one made before a migration, which does not roll away. */
  summary: Summary | null;
}

const ROLLING = 3;
/** Whatever else is in the folder is the user's, and is left alone. */
const OWN_FILE = /^((catalogue|format-\d+)-\d{4}-\d\d-\d\dT\d{6}\.\d{3}Z|damaged-\d+)\.sqlite/;

export const backupFolder = (library: string): string => join(library, 'backups');
export const userDataPath = (library: string): string => join(backupFolder(library), 'typed.json');
const labelOf = (path: string): string => `${path}.json`;

function filesIn(library: string): string[] {
  const folder = backupFolder(library);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => OWN_FILE.test(name)).map((name) => join(folder, name));
}

/** The newest first. */
export function listBackups(library: string): Backup[] {
  return filesIn(library)
    .filter((path) => path.endsWith('.sqlite'))
    .flatMap((path) => {
      const label = readChecked<Omit<Backup, 'path'>>(labelOf(path));
      return label ? { ...label, path } : [];
    })
    .sort((a, b) => b.time - a.time);
}

export function isWhole({ path, sha256 }: Backup): boolean {
  return hashOf(path) === sha256;
}

export function summaryOf(database: Database): Summary {
  return database.get<Summary>(`select
    (select coalesce(group_concat(uuid), '') from stores where not retired) as logs,
    (select total(rows) from stores where not retired) as rows,
    json_array((select max(id) from track_spans), (select count(*) from spans), count(*), total(shot_at)) as rest
    from videos`)!;
}

/** Deletes every catalogue in the folder but these, among them the damaged ones that were set aside. */
export function keepOnly(library: string, kept: readonly Backup[], { damaged = false } = {}): void {
  for (const path of filesIn(library)) {
    if (kept.some((backup) => path.startsWith(backup.path)) || (!damaged && /damaged-[^\\/]*$/.test(path))) continue;
    try {
      rmSync(path, { force: true });
    } catch {
      // On Windows it may still be open. The next backup gets it.
    }
  }
}

/** `prepare` is given the copy, to take out what must not be kept, and returns its summary. */
function copyOf(source: Database, library: string, name: string, prepare: (copy: Database) => Summary | null): Backup {
  // The clock may have been set back, and the newest must stay the newest.
  const time = Math.max(Date.now(), (listBackups(library)[0]?.time ?? 0) + 1);
  const path = join(backupFolder(library), `${name}-${new Date(time).toISOString().replaceAll(':', '')}.sqlite`);
  mkdirSync(backupFolder(library), { recursive: true });
  try {
    source.run('vacuum into ?', path);
    const copy = new Database(path);
    let summary: Summary | null;
    try {
      copy.exec('pragma journal_mode = memory; pragma foreign_keys = on; pragma secure_delete = on');
      if (!copy.isSound())
        throw new ReelseekError('library-damaged', 'The catalogue is damaged, so it was not backed up.');
      summary = prepare(copy);
    } finally {
      copy.close();
    }
    const label = { time, summary, sha256: hashOf(path) };
    writeChecked(labelOf(path), label);
    return { ...label, path };
  } catch (error) {
    keepOnly(library, listBackups(library));
    throw error;
  }
}

export function backUpBeforeMigration(source: Database, library: string, version: number): void {
  copyOf(source, library, `format-${version}`, () => null);
}

/** Recent searches, and what the `leftOut` tracks have found, such as faces, are never in a backup. */
export function backUp(source: Database, library: string, leftOut: readonly string[]): Backup {
  const made = copyOf(source, library, 'catalogue', (copy) => {
    const summary = summaryOf(copy);
    abandonChanges(copy);
    copy.run('delete from searches where not saved');
    for (const track of leftOut) copy.run('delete from track_progress where track = ?', track);
    return summary;
  });
  const all = listBackups(library);
  const rolling = all.filter(({ summary }) => summary !== null);
  keepOnly(library, [...rolling.slice(0, ROLLING), ...all.filter(({ summary }) => summary === null).slice(0, 1)]);
  return made;
}

export function saveUserData(database: Database, library: string): void {
  mkdirSync(backupFolder(library), { recursive: true });
  writeChecked(userDataPath(library), readUserData(database));
}

/** Below this size a backup takes no time worth saving. */
const SMALL_BYTES = 16e6;
const LONGEST_MS = 30 * 60_000;
const GROWTH = 1.1;

export function isBackupDue(database: Database, library: string): boolean {
  const [now, [last]] = [summaryOf(database), listBackups(library)];
  if (last?.summary?.logs !== now.logs) return true;
  if (last.summary.rows === now.rows && last.summary.rest === now.rest) return false;
  return (
    statSync(last.path).size < SMALL_BYTES ||
    Date.now() - last.time > LONGEST_MS ||
    now.rows > GROWTH * last.summary.rows
  );
}
