import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageAround(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(join(folder, 'package.json')) ? folder : packageAround(folder);
}

/** The folder that holds package.json, whether this module runs from source or from dist/. */
export const packageRoot: string = packageAround(fileURLToPath(import.meta.url));

/** A path under dist/. Workers, kernels and the starter model are loaded from there, also by tests. */
export function builtPath(...segments: string[]): string {
  return join(packageRoot, 'dist', ...segments);
}

/** Where a file really is when another program must open it: only Electron can see inside its own archive. */
export function outsideArchive(path: string): string {
  return path.replace(/([\\/])app\.asar(?=[\\/])/, '$1app.asar.unpacked');
}
