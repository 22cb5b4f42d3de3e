// Compiles the index's kernel twice: with relaxed SIMD, and with the plain SIMD that every runtime has.
import { mkdir } from 'node:fs/promises';
import { main as compile } from 'assemblyscript/asc';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

const FEATURES = { plain: 'simd,threads', relaxed: 'simd,threads,relaxed-simd' };
const OPTIONS = ['-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
const MEMORY = ['--importMemory', '--noExportMemory', '--sharedMemory', '--maximumMemory', '32768'];

export async function build(): Promise<void> {
  await mkdir(builtPath('kernels'), { recursive: true });
  for (const [name, features] of Object.entries(FEATURES)) {
    const files = ['core/index/assembly/index.ts', '--baseDir', packageRoot, '-o', `dist/kernels/${name}.wasm`];
    const { error, stderr } = await compile([...files, ...OPTIONS, ...MEMORY, '--enable', features]);
    if (error) throw new Error(`The ${name} kernel did not compile.\n${stderr.toString()}`);
  }
}
