// Finds the videos under a folder.
import type { Dirent, Stats } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf, messageOf } from '../base/errors.ts';

export interface FoundFile {
  path: string;
  size: number;
  modifiedAt: number;
}

export interface WalkProblem {
  path: string;
  error: string;
}

const VIDEO =
  /\.(mp4|mov|qt|m4v|mkv|webm|avi|mts|m2ts|m2t|ts|mpg|mpeg|vob|mod|tod|3gp|3g2|wmv|asf|flv|f4v|mxf|dv|ogv)$/i;
/** Hidden folders, bins, the thumbnails and snapshots of NAS systems, and editors' own renders. */
const LITTER_FOLDER =
  /^(\..*|\$RECYCLE\.BIN|RECYCLER|System Volume Information|lost\+found|node_modules|@eaDir|@Recycle|@Recently-Snapshot|@__thumb|#recycle|#snapshot|Render Files|Proxy Media)$/i;
const FILES_AT_ONCE = 256;

function isVideoName(name: string): boolean {
  return VIDEO.test(name) && !name.startsWith('.');
}

export function isLitterFolder(name: string): boolean {
  return LITTER_FOLDER.test(name);
}

/** TypeScript shares `.ts` and `.mts` with camcorders. Source code is text, and a transport stream never is. */
export async function isSourceCode({ path, size }: FoundFile): Promise<boolean> {
  if (!/\.m?ts$/i.test(path)) return false;
  // Cameras write upper case.
  if (size === 0) return /\.m?ts$/.test(path);
  const file = await open(path).catch(() => null);
  if (!file) return false;
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(1024) });
    const head = buffer.subarray(0, bytesRead);
    return !head.includes(0) || head.readUInt16BE(0) === 0xfffe || head.readUInt16BE(0) === 0xfeff;
  } finally {
    await file.close();
  }
}

function problemWith(path: string, error: unknown): WalkProblem {
  const denied = codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM';
  const cause = denied
    ? 'you do not have permission to read it. Change its permissions and scan again'
    : messageOf(error);
  return { path, error: `Could not open "${basename(path)}": ${cause}.` };
}

function foundFile(path: string, { size, mtimeMs }: Stats): FoundFile {
  return { path, size, modifiedAt: Math.round(mtimeMs) };
}

/** Yields batches in order of name. Links are followed, and no folder is entered twice. A file named directly is taken as it is. */
export async function* walkVideos(
  root: string,
  onProblem: (problem: WalkProblem) => void,
): AsyncGenerator<FoundFile[]> {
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
  const matters = (entry: Dirent): boolean =>
    isVideoName(entry.name) || (!entry.isFile() && !isLitterFolder(entry.name));

  async function* walk(folder: string): AsyncGenerator<FoundFile[]> {
    const real = await realpath(folder).catch(() => folder);
    if (entered.has(real)) return;
    entered.add(real);
    const entries = (await readdir(folder, { withFileTypes: true }).catch(report(folder))) ?? [];
    // Real folders come before links, so that footage is known by its real path.
    const names = entries
      .filter(matters)
      .toSorted((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()) || (a.name < b.name ? -1 : 1));
    const folders: string[] = [];
    for (let start = 0; start < names.length; start += FILES_AT_ONCE) {
      const paths = names.slice(start, start + FILES_AT_ONCE).map(({ name }) => join(folder, name));
      const stats = await Promise.all(paths.map(look));
      folders.push(...paths.filter((_, at) => stats[at]?.isDirectory()));
      yield paths.flatMap((path, at) => (stats[at]?.isFile() && VIDEO.test(path) ? [foundFile(path, stats[at])] : []));
    }
    for (const inner of folders) yield* walk(inner);
  }

  const found = await look(root);
  if (found?.isFile()) yield [foundFile(root, found)];
  else if (found?.isDirectory()) yield* walk(root);
}
