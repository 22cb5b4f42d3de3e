// Finds what may be video under a folder, without opening any file.
import type { Dirent, Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { codeOf, messageOf } from '../../base/errors.ts';
import { sidecarFinder } from '../../base/sidecar-names.ts';
import { isLitterFolder, kindOfName, reasonToSkipFolder } from './file-kinds.ts';

export interface FoundFile {
  path: string;
  size: number;
  modifiedAt: number;
}

export interface Candidate extends FoundFile {
  /** Its name does not say that it is a video. */
  unknown: boolean;
  /** It takes no room on the disk: its data is in the cloud, and reading it would download it, or it has none yet. */
  hollow: boolean;
  /** Null where the file system does not keep it. */
  createdAt: number | null;
  sidecars: FoundFile[];
}

export interface WalkProblem {
  path: string;
  error: string;
}

export interface WalkOptions {
  onProblem: (problem: WalkProblem) => void;
  /** A folder that is not entered, and why. */
  onSkip?: (path: string, reason: string) => void;
}

const FILES_AT_ONCE = 256;
/** Some file systems keep a file this small inside its own record. */
const INLINE_BYTES = 4096;

function problemWith(path: string, error: unknown): WalkProblem {
  const denied = codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM';
  const cause = denied
    ? 'you do not have permission to read it. Change its permissions and scan again'
    : messageOf(error);
  return { path, error: `Could not open "${basename(path)}": ${cause}.` };
}

export function isHollow({ size, blocks }: Stats): boolean {
  return blocks === 0 && size > INLINE_BYTES;
}

function foundFile(path: string, { size, mtimeMs }: Stats): FoundFile {
  return { path, size, modifiedAt: Math.round(mtimeMs) };
}

async function sidecarsIn(folder: string, names: readonly string[]): Promise<FoundFile[]> {
  const look = async (path: string): Promise<FoundFile[]> => {
    const stats = await stat(path).catch(() => null);
    return stats?.isFile() && !isHollow(stats) ? [foundFile(path, stats)] : [];
  };
  return (await Promise.all(names.map((name) => look(join(folder, name))))).flat();
}

function candidate(path: string, stats: Stats, unknown: boolean): Candidate {
  const createdAt = Math.round(stats.birthtimeMs) || null;
  return { ...foundFile(path, stats), unknown, hollow: isHollow(stats), createdAt, sidecars: [] };
}

async function namedFile(path: string, stats: Stats): Promise<Candidate> {
  const [folder, name] = [dirname(path), basename(path)];
  const names = await readdir(folder).catch(() => []);
  const videos = [name, ...names.filter((other) => other !== name && kindOfName(other) === 'video')];
  const sidecars = await sidecarsIn(folder, sidecarFinder(videos, names)(name));
  return { ...candidate(path, stats, false), sidecars };
}

/** Yields batches in order of name. Links are followed, and no folder is entered twice. A file named directly is taken as it is. */
export async function* walk(root: string, { onProblem, onSkip }: WalkOptions): AsyncGenerator<Candidate[]> {
  const entered = new Set<string>();
  const report =
    (path: string) =>
    (error: unknown): null => {
      if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ELOOP') onProblem(problemWith(path, error));
      else if (basename(path).includes('\uFFFD'))
        onProblem(problemWith(path, 'its name is not valid UTF-8. Rename it'));
      return null;
    };
  const look = (path: string): Promise<Stats | null> => stat(path).catch(report(path));
  const matters = (entry: Dirent): boolean => !entry.isFile() || kindOfName(entry.name) !== 'other';

  async function* enter(folder: string): AsyncGenerator<Candidate[]> {
    const real = await realpath(folder).catch(() => folder);
    if (entered.has(real)) return;
    entered.add(real);
    const entries = (await readdir(folder, { withFileTypes: true }).catch(report(folder))) ?? [];
    // Real folders come before links, so that footage is known by its real path.
    const names = entries
      .filter(matters)
      .toSorted((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()) || (a.name < b.name ? -1 : 1))
      .map(({ name }) => name);
    const allNames = entries.map(({ name }) => name);
    const sidecarsOf = sidecarFinder(names, allNames);
    const folders: string[] = [];
    for (let start = 0; start < names.length; start += FILES_AT_ONCE) {
      const batch = names.slice(start, start + FILES_AT_ONCE);
      const paths = batch.map((name) => join(folder, name));
      const files: Candidate[] = [];
      for (const [at, stats] of (await Promise.all(paths.map(look))).entries()) {
        const [name, path] = [batch[at]!, paths[at]!];
        const kind = kindOfName(name);
        if (stats?.isDirectory()) folders.push(path);
        if (!stats?.isFile() || kind === 'other') continue;
        const file = candidate(path, stats, kind === 'unknown');
        const beside = sidecarsOf(name);
        if (beside.length > 0) file.sidecars = await sidecarsIn(folder, beside);
        files.push(file);
      }
      yield files;
    }
    for (const inner of folders) {
      const reason = reasonToSkipFolder(basename(inner));
      if (reason) onSkip?.(inner, reason);
      if (!isLitterFolder(basename(inner))) yield* enter(inner);
    }
  }

  const found = await look(root);
  if (found?.isFile()) yield [await namedFile(root, found)];
  else if (found?.isDirectory()) yield* enter(root);
}
