// Compiles the index's kernel twice: with relaxed SIMD, and with the plain SIMD that every runtime has.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build as bundle } from 'esbuild';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

const FEATURES = { plain: 'simd,threads', relaxed: 'simd,threads,relaxed-simd' };
const OPTIONS = ['-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
/** About 64-bit memories, and about SIMD values that pass between the kernel's own files. */
const QUIET = ['--disableWarning', '201', '--disableWarning', '112'];
const MEMORY = ['--importMemory', '--noExportMemory', '--sharedMemory', '--maximumMemory', '32768'];
/** The compiler is itself 10 MB of WebAssembly, and optimising that takes Node far longer than it saves. */
const NODE_FLAGS = ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering'];
const COMPILER = join(packageRoot, 'node_modules', 'assemblyscript', 'bin', 'asc.js');

async function compile(name: string, features: string): Promise<void> {
  const files = ['core/index/assembly/index.ts', '-o', `dist/kernels/${name}.wasm`];
  const args = [...NODE_FLAGS, COMPILER, ...files, ...OPTIONS, ...QUIET, ...MEMORY, '--enable', features];
  const { stderr } = await promisify(execFile)(process.execPath, args, { cwd: packageRoot });
  process.stderr.write(stderr);
}

export async function build(): Promise<void> {
  // One file beside the kernels, because a thread cannot be started from inside Electron's archive.
  const entryPoints = [join(packageRoot, 'core', 'index', 'helper-thread.ts')];
  await bundle({
    entryPoints,
    outfile: builtPath('kernels', 'helper-thread.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  await Promise.all(Object.entries(FEATURES).map(([name, features]) => compile(name, features)));
}
