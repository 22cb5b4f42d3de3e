// Bundles everything that runs under Node. Reelseek starts several processes for one command, and each would spend
// longer finding hundreds of small modules than running them.
import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { build as bundle } from 'esbuild';
import { glob } from 'tinyglobby';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

/** Each keeps its path under dist/. What they share goes into dist/core/shared. */
const ENTRIES = ['cli/{main,start}.ts', 'core/{engine,index}/index.ts', 'core/engine/workers/*.ts', 'electron/main.ts'];
/** It is a hundred modules itself, and every process needs it. */
const BUNDLED_PACKAGES = ['zod'];

async function packagesLeftOut(): Promise<string[]> {
  const manifest = JSON.parse(await readFile(join(packageRoot, 'package.json'), 'utf8')) as { dependencies: object };
  return ['electron', ...Object.keys(manifest.dependencies)].filter((name) => !BUNDLED_PACKAGES.includes(name));
}

export async function build(): Promise<void> {
  const { outputFiles } = await bundle({
    absWorkingDir: packageRoot,
    entryPoints: await glob(ENTRIES, { cwd: packageRoot }),
    external: await packagesLeftOut(),
    outbase: '.',
    outdir: builtPath(),
    chunkNames: 'core/shared/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    write: false,
  });
  await Promise.all(
    outputFiles.map(({ path, text }) => writeFileAtomically(path, text, text.startsWith('#!') ? 0o755 : 0o644)),
  );
  for (const file of await glob('{cli,core,electron,models}/**/*.js', { cwd: builtPath(), absolute: true })) {
    if (!outputFiles.some(({ path }) => path === resolve(file))) await rm(file, { force: true });
  }
}
