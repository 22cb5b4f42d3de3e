const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export const formatDate = (milliseconds: number): string => DATE.format(milliseconds);

/** On Windows a path has backslashes, and elsewhere a name may. */
export function nameOf(path: string): string {
  return path.split(path.startsWith('/') ? '/' : /[\\/]/).findLast(Boolean) ?? path;
}

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf(nameOf(path)));

export const percent = (share: number): string => `${Math.floor(100 * share)}%`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
