// Declarations for the two entry points, beside their JavaScript.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../../core/base/package-paths.ts';

export async function build(): Promise<void> {
  const compiler = join(packageRoot, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [compiler, '-p', join(packageRoot, 'scripts', 'tsconfig.types.json')], {
    stdio: ['ignore', 2, 2],
  });
}
