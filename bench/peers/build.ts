// Builds each peer for this CPU, in the benchmark's cache. None of them is a dependency of the product.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile, rename } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { cacheKey, cachePath } from '../cache.ts';

const run = promisify(execFile);
const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const FLAGS = ['-std=c++17', '-O3', '-march=native', '-DNDEBUG', '-ffast-math', '-pthread', '-w'];

export const PEERS = {
  hnswlib: { source: 'hnswlib.cpp', flags: ['-Inode_modules/hnswlib-node/src'] },
  'USearch int8': {
    source: 'usearch.cpp',
    flags: [
      '-Inode_modules/usearch/include',
      '-Inode_modules/usearch/numkong/include',
      '-DNK_NATIVE_BF16=0',
      '-DNK_NATIVE_F16=0',
    ],
  },
  // Debian's libfaiss-dev.
  Faiss: { source: 'faiss.cpp', flags: ['-fopenmp', '-lfaiss', '-lblas', '-llapack'] },
};

export type PeerName = keyof typeof PEERS;

async function installSources(): Promise<string> {
  const folder = cachePath(`peers-${cacheKey(await readFile(here('package.json'), 'utf8'))}`);
  if (!existsSync(join(folder, 'node_modules', '.package-lock.json'))) {
    await mkdir(folder, { recursive: true });
    await copyFile(here('package.json'), join(folder, 'package.json'));
    await run('npm', ['install', '--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder });
  }
  return folder;
}

/** The path of the peer's program. */
export async function buildPeer(name: PeerName): Promise<string> {
  const { source, flags } = PEERS[name];
  const folder = await installSources();
  const sources = await Promise.all([source, 'serve.hpp'].map((file) => readFile(here(`native/${file}`), 'utf8')));
  const program = join(folder, `peer-${cacheKey(...sources, ...FLAGS, ...flags, cpus()[0]?.model ?? '')}`);
  if (!existsSync(program)) {
    await run('g++', [...FLAGS, here(`native/${source}`), ...flags, '-o', `${program}.tmp`], { cwd: folder });
    await rename(`${program}.tmp`, program);
  }
  return program;
}
