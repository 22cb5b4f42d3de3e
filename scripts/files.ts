// What the build's steps read from the checkout, and how they write to dist/.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../core/base/atomic-file.ts';
import { builtPath, packageRoot } from '../core/base/package-paths.ts';

export const projectFile = (path: string): Promise<Buffer> => readFile(join(packageRoot, path));
export const installed = (path: string): Promise<Buffer> => projectFile(join('node_modules', path));

export async function writeBuilt(folder: string, files: Record<string, string | Uint8Array>): Promise<void> {
  for (const [name, content] of Object.entries(files)) await writeFileAtomically(builtPath(folder, name), content);
}
