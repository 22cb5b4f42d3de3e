// Brings the catalogue's files in line with what is on disk. It never deletes footage that has merely gone missing.
import { readdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { isAtOrUnder } from '../../base/paths.ts';
import { newQueue } from '../../base/queue.ts';
import {
  dropOrphans,
  type FileRecord,
  filesOf,
  filesUnder,
  forgetFiles,
  recordFile,
  type SeenFile,
  setOnline,
} from '../../library/files.ts';
import { fingerprint, standInFingerprint } from '../../library/fingerprint.ts';
import type { Library } from '../../library/library.ts';
import { exclusions, listRoots, recordProblems, removeRoot, rootOf } from '../../library/roots.ts';
import { type FoundFile, isSourceCode, type WalkProblem, walkVideos } from '../../media/walk.ts';

export interface ScanOptions {
  /** Passes over files that may still be being written. */
  patient: boolean;
  /** Files to read again even if they look unchanged. */
  suspect?: ReadonlySet<string>;
  /** Called as the scan goes, with videos that are new or are back. */
  onVideos?: (videoIds: number[]) => void;
}

export interface ScanResult {
  /** Files that were passed over, and want another look soon. */
  unsettled: string[];
  problems: WalkProblem[];
}

/** A file written to within this time must be seen the same twice, `QUIET_MS` apart, to count as complete. */
const RECENT_MS = 15_000;
export const QUIET_MS = 2000;
const READ_AT_ONCE = 16;

/** A file that is missing may be on an unplugged drive, with a copy elsewhere. A move keeps its time or leaves its folder behind. */
async function hasMoved(missing: FileRecord, present: readonly FileRecord[]): Promise<boolean> {
  if (present.some(({ modifiedAt }) => modifiedAt === missing.modifiedAt)) return true;
  return (await readdir(dirname(missing.path)).catch(() => [])).length > 0;
}

export class Scanner {
  /** Files met by the scan that is under way, or null. */
  filesSeen: number | null = null;
  readonly #library: Library;
  readonly #onChange: (stored: boolean) => void;
  readonly #inTurn = newQueue();
  readonly #growing = new Map<string, { signature: string; since: number }>();
  #closed = false;

  constructor(library: Library, onChange: (stored: boolean) => void) {
    this.#library = library;
    this.#onChange = onChange;
  }

  /** Scans one after another. Paths outside every root are left alone. */
  scan(paths: readonly string[], options: ScanOptions): Promise<ScanResult> {
    return this.#inTurn(async () => {
      const result: ScanResult = { unsettled: [], problems: [] };
      const arrived = new Set<number>();
      this.filesSeen = 0;
      this.#onChange(false);
      try {
        for (const path of paths) if (!this.#closed) await this.#scanOne(path, options, result, arrived);
        // A file that is still being written may turn out to hold a video that looks lost now.
        if (!this.#closed) await this.#tidy(arrived, result.unsettled.length === 0);
        return result;
      } finally {
        this.filesSeen = null;
        this.#onChange(false);
      }
    });
  }

  /** Runs between scans, so that none brings back what `work` removes. */
  betweenScans<Result>(work: () => Result): Promise<Result> {
    return this.#inTurn(async () => work());
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.betweenScans(() => {});
  }

  async #scanOne(path: string, options: ScanOptions, result: ScanResult, arrived: Set<number>): Promise<void> {
    const { database } = this.#library;
    if (!rootOf(database, path)) return;
    const missing = new Map(filesUnder(database, path).map((file) => [file.path, file]));
    const isExcluded = this.#exclusionTest();
    const problems: WalkProblem[] = [];

    for await (const batch of walkVideos(path, (problem) => problems.push(problem))) {
      if (this.#closed) return;
      const changed: FoundFile[] = [];
      const back: FileRecord[] = [];
      for (const file of batch) {
        const known = missing.get(file.path);
        missing.delete(file.path);
        const same =
          known?.size === file.size && known.modifiedAt === file.modifiedAt && !options.suspect?.has(file.path);
        if (same && !known.online) back.push(known);
        if (same || isExcluded(file.path)) continue;
        if (options.patient && this.#isGrowing(file)) result.unsettled.push(file.path);
        else changed.push(file);
      }
      const seen = await this.#identify(changed);
      const ids = seen.length > 0 ? database.transaction(() => seen.map((file) => recordFile(database, file))) : [];
      setOnline(database, back, true);
      for (const id of ids) arrived.add(id);
      this.filesSeen! += batch.length;
      if (ids.length + back.length > 0) options.onVideos?.([...ids, ...back.map(({ videoId }) => videoId)]);
      this.#onChange(ids.length + back.length > 0);
    }

    const gone = [...missing.values()].filter(({ online }) => online);
    setOnline(database, gone, false);
    recordProblems(database, path, problems);
    result.problems.push(...problems);
    this.#onChange(gone.length + problems.length > 0);
  }

  /** A root that was added inside a removed place wins over the removal. */
  #exclusionTest(): (path: string) => boolean {
    const { database } = this.#library;
    const [removed, roots] = [exclusions(database), listRoots(database)];
    return (path) =>
      removed.some(
        (place) =>
          isAtOrUnder(path, place) &&
          !roots.some((root) => isAtOrUnder(root.path, place) && isAtOrUnder(path, root.path)),
      );
  }

  #isGrowing({ path, size, modifiedAt }: FoundFile): boolean {
    const signature = `${size} ${modifiedAt}`;
    const before = this.#growing.get(path);
    const quiet = before
      ? before.signature === signature && Date.now() - before.since >= QUIET_MS
      : Date.now() - modifiedAt > RECENT_MS;
    if (quiet) this.#growing.delete(path);
    else if (before?.signature !== signature) this.#growing.set(path, { signature, since: Date.now() });
    return !quiet;
  }

  async #identify(files: readonly FoundFile[]): Promise<SeenFile[]> {
    const identify = async (file: FoundFile): Promise<SeenFile[]> => {
      if (await isSourceCode(file)) return [];
      try {
        return [{ ...file, fingerprint: await fingerprint(file.path) }];
      } catch (error) {
        // A known file that cannot be read just now keeps its video. A new one is listed, and fails with its cause.
        const known = filesUnder(this.#library.database, file.path).length > 0;
        return known || codeOf(error) === 'ENOENT' ? [] : [{ ...file, fingerprint: standInFingerprint(file.path) }];
      }
    };
    const seen: SeenFile[] = [];
    for (let start = 0; start < files.length && !this.#closed; start += READ_AT_ONCE) {
      seen.push(...(await Promise.all(files.slice(start, start + READ_AT_ONCE).map(identify))).flat());
    }
    return seen;
  }

  /** A video that has turned up at a new path has usually moved from those of its paths that are gone. */
  async #tidy(arrived: ReadonlySet<number>, dropLost: boolean): Promise<void> {
    const { database, thumbnails } = this.#library;
    const isGone = (path: string): Promise<boolean> =>
      stat(path).then(
        () => false,
        (error: unknown) => codeOf(error) === 'ENOENT',
      );
    const moved: FileRecord[] = [];
    for (const id of arrived) {
      const files = filesOf(database, id);
      const gone = files.length > 1 ? await Promise.all(files.map(({ path }) => isGone(path))) : [];
      const present = files.filter((_, at) => gone[at] === false);
      for (const file of files.filter((_, at) => gone[at] && present.length > 0))
        if (await hasMoved(file, present)) moved.push(file);
    }
    if (moved.length > 0) forgetFiles(database, moved);
    for (const { path } of listRoots(database).filter((root) =>
      moved.some((file) => isAtOrUnder(file.path, root.path)),
    )) {
      if (filesUnder(database, path).length === 0 && (await isGone(path))) removeRoot(database, path);
    }
    const lost = dropLost ? dropOrphans(database) : [];
    thumbnails.remove(lost);
    if (moved.length + lost.length > 0) this.#onChange(true);
  }
}
