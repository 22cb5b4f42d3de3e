// A sandboxed preload is one CommonJS file that can require nothing but Electron's own module.
import { join } from 'node:path';
import { build as bundle } from 'esbuild';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

export async function build(): Promise<void> {
  await bundle({
    entryPoints: [join(packageRoot, 'electron', 'preload.ts')],
    outfile: builtPath('electron', 'preload.cjs'),
    absWorkingDir: packageRoot,
    bundle: true,
    format: 'cjs',
    platform: 'browser',
    external: ['electron'],
  });
}
