// Footage that is still there under another path: a drive with a new letter, a folder in another case, a moved file.
import { readdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { isAtOrUnder, rebased } from '../../base/paths.ts';
import { Slice } from '../../base/slices.ts';
import { differOnlyInSpelling, truePaths } from '../../base/true-path.ts';
import { isPresumed, volumeOf } from '../../drives/mount-points.ts';
import type { Volume } from '../../drives/volume.ts';
import type { Database } from '../../library/database.ts';
import { driveById, listDrives, recordDrive } from '../../library/drives.ts';
import { type FileRecord, filesOf, filesOnDrive, filesUnder, forgetFiles } from '../../library/files.ts';
import { hasFilesUnder, renameFile } from '../../library/files.ts';
import { copyRoots, listRoots, removeRoot } from '../../library/roots.ts';

/** How many of a drive's files are looked for, to be sure that it is the same drive. */
const WITNESSES = 50;

function rootsHolding(database: Database, files: readonly FileRecord[]): string[] {
  const folders = [...new Set(files.map(({ path }) => dirname(path)))];
  const paths = new Set(files.map(({ path }) => path));
  return listRoots(database)
    .map(({ path }) => path)
    .filter((root) => paths.has(root) || folders.some((folder) => isAtOrUnder(folder, root)));
}

/** Returns the roots that now hold the files. If it is cut short, the next scan finishes it. */
async function relocate(database: Database, files: readonly FileRecord[], from: string, to: string): Promise<string[]> {
  const old = rootsHolding(database, files);
  const roots = copyRoots(database, from, to, old);
  await database.writeInSlices(files, (file) => renameFile(database, file, rebased(file.path, from, to)));
  for (const root of old) if (isAtOrUnder(root, from) && !hasFilesUnder(database, root)) removeRoot(database, root);
  return roots;
}

/** Some cameras give every card the same serial number, so a drive must also have some of its files. */
async function hasAnyOf(files: readonly FileRecord[], from: string, to: string): Promise<boolean> {
  const step = Math.ceil(files.length / WITNESSES);
  for (let at = 0; at < files.length; at += step) {
    const { path, size } = files[at]!;
    if ((await stat(rebased(path, from, to)).catch(() => null))?.size === size) return true;
  }
  return false;
}

/** Notes which drives are connected, and follows those that are mounted somewhere new. Returns the roots to scan for that. */
export async function followDrives(database: Database, volumes: readonly Volume[]): Promise<string[]> {
  const roots: string[] = [];
  for (const drive of listDrives(database)) {
    const volume = volumeOf(volumes, drive);
    if (!volume) continue;
    const [from, to] = [drive.mountPoint, volume.mountPoint];
    if (from !== to) {
      const files = (await filesOnDrive(database, drive.id)).filter(({ path }) => isAtOrUnder(path, from));
      if (files.length > 0 && !(await hasAnyOf(files, from, to))) continue;
      roots.push(...(await relocate(database, files, from, to)));
    }
    recordDrive(database, volume, Date.now());
  }
  return roots;
}

/** Follows roots that the disk spells otherwise, which also joins `d:\footage` to `D:\Footage`. Returns those. */
export async function followSpelling(database: Database): Promise<string[]> {
  const stored = listRoots(database).map(({ path }) => path);
  const roots: string[] = [];
  for (const [at, to] of (await truePaths(stored)).entries()) {
    const from = stored[at]!;
    if (from === to || !differOnlyInSpelling(from, to)) continue;
    copyRoots(database, from, to, [from]);
    await relocate(database, await filesUnder(database, from), from, to);
    removeRoot(database, from);
    roots.push(to);
  }
  return roots;
}

function isGone(path: string): Promise<boolean> {
  return stat(path).then(
    () => false,
    (error: unknown) => codeOf(error) === 'ENOENT',
  );
}

/** A file that is not where it was may be on an unplugged drive, with only a copy elsewhere. */
async function hasMoved(
  database: Database,
  missing: FileRecord,
  present: readonly FileRecord[],
  volumes: readonly Volume[],
): Promise<boolean> {
  const drive = driveById(database, missing.driveId);
  if (drive && !isPresumed(drive) && !volumeOf(volumes, drive)) return false;
  // Where case does not matter, a file that was renamed from `a.mp4` to `A.mp4` still opens by its old name.
  if (present.some(({ path }) => differOnlyInSpelling(path, missing.path))) return true;
  if (missing.formerId === null && !(await isGone(missing.path))) return false;
  // A move keeps the file's time, or leaves its folder behind.
  if (present.some(({ modifiedAt }) => modifiedAt === missing.modifiedAt)) return true;
  return (await readdir(dirname(missing.path)).catch(() => [])).length > 0;
}

/** A video that has turned up at a new path has usually moved from those that are gone. Returns how many were forgotten. */
export async function forgetMoved(
  database: Database,
  arrived: ReadonlySet<number>,
  volumes: readonly Volume[],
): Promise<number> {
  const moved: FileRecord[] = [];
  const slice = new Slice();
  for (const videoId of arrived) {
    if (slice.isOver) await slice.next();
    const files = filesOf(database, videoId);
    if (files.length < 2) continue;
    const present: FileRecord[] = [];
    for (const file of files) if (file.online && !(await isGone(file.path))) present.push(file);
    for (const file of present.length > 0 ? files : [])
      if (!present.includes(file) && (await hasMoved(database, file, present, volumes))) moved.push(file);
  }
  await database.writeInSlices(moved, (file) => forgetFiles(database, [file]));
  await dropAbandonedRoots(database, moved);
  return moved.length;
}

/** Drops the roots that no longer exist, and whose last files these were. */
export async function dropAbandonedRoots(database: Database, forgotten: readonly FileRecord[]): Promise<void> {
  for (const root of rootsHolding(database, forgotten))
    if (!hasFilesUnder(database, root) && (await isGone(root))) removeRoot(database, root);
}
