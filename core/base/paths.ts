import { join, sep } from 'node:path';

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

/** Where a path that is at or under `from` would be if that were moved to `to`. */
export function rebased(path: string, from: string, to: string): string {
  return join(to, path.slice(from.length));
}
