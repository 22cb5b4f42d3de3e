import { sep } from 'node:path';

export function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function isAtOrUnder(path: string, root: string): boolean {
  return path === root || path.startsWith(withSeparator(root));
}

/** Each path once, in the given order, without those that lie under another. */
export function outermost(paths: Iterable<string>): string[] {
  const unique = [...new Set(paths)];
  const kept: string[] = [];
  for (const path of unique.toSorted()) if (!kept.some((outer) => isAtOrUnder(path, outer))) kept.push(path);
  const isKept = new Set(kept);
  return unique.filter((path) => isKept.has(path));
}

const DRIVES = [
  /^\/Volumes\/([^/]+)/,
  /^\/(?:run\/)?media\/[^/]+\/([^/]+)/,
  /^\/mnt\/([^/]+)/,
  /^(\\\\[^\\]+\\[^\\]+)/,
  /^([ABD-Z]:)/i,
];

/** The name of the drive or share that a path is on, unless it is the system's own. */
export function driveOf(path: string): string | null {
  return DRIVES.map((pattern) => pattern.exec(path)?.[1]).find(Boolean) ?? null;
}
