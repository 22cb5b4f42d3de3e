// Bundles everything that runs under Node. Reelseek starts several processes for one command, and each would spend
// longer finding hundreds of small modules than running them.
import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { build as bundle, type OutputFile } from 'esbuild';
import { glob } from 'tinyglobby';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

/** One program may import both, so they share their classes. */
const LIBRARY_ENTRIES = ['core/engine/index.ts', 'core/index/index.ts'];
/** Each is bundled alone, since sharing would split it into dozens of chunks. All entries keep their paths under dist/. */
const PROGRAMS = ['cli/{main,start}.ts', 'core/engine/workers/*.ts', 'electron/main.ts'];
/** Plain JavaScript that most processes load as they start. */
const BUNDLED_PACKAGES = ['zod', 'protobufjs', 'jpeg-js', '@petamoriken/float16', 'env-paths', 'range-parser'];

async function packagesLeftOut(): Promise<string[]> {
  const manifest = JSON.parse(await readFile(join(packageRoot, 'package.json'), 'utf8')) as { dependencies: object };
  return ['electron', ...Object.keys(manifest.dependencies)].filter((name) => !BUNDLED_PACKAGES.includes(name));
}

/** What is imported only when needed goes into dist/core/shared. */
async function bundleOf(entryPoints: string[]): Promise<OutputFile[]> {
  const { outputFiles } = await bundle({
    absWorkingDir: packageRoot,
    entryPoints,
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
  return outputFiles;
}

export async function build(): Promise<void> {
  const programs = await glob(PROGRAMS, { cwd: packageRoot });
  const groups = [LIBRARY_ENTRIES, ...programs.map((program) => [program])];
  const outputFiles = (await Promise.all(groups.map(bundleOf))).flat();
  await Promise.all(
    outputFiles.map(({ path, text }) => writeFileAtomically(path, text, text.startsWith('#!') ? 0o755 : 0o644)),
  );
  for (const file of await glob('{cli,core,electron,models}/**/*.js', { cwd: builtPath(), absolute: true })) {
    if (!outputFiles.some(({ path }) => path === resolve(file))) await rm(file, { force: true });
  }
}
