// What the desktop needs beside its code: the preload, and the icon in each system's format.
import { join } from 'node:path';
import { build as bundle } from 'esbuild';
import sharp from 'sharp';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';
import { writeBuilt } from '../files.ts';

const pngOf = (side: number): Promise<Buffer> =>
  sharp(join(packageRoot, 'renderer', 'public', 'icon.svg'), { density: (72 * side) / 64 })
    .png()
    .toBuffer();

/** Windows and macOS both take a PNG behind a short header. A side of 256 is written as 0. */
function ico(png256: Buffer): Buffer {
  const header = Buffer.from([0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  header.writeUInt32LE(png256.length, 14);
  return Buffer.concat([header, png256]);
}

function icns(png512: Buffer): Buffer {
  const header = Buffer.from('icns....ic09....');
  header.writeUInt32BE(16 + png512.length, 4);
  header.writeUInt32BE(8 + png512.length, 12);
  return Buffer.concat([header, png512]);
}

export async function build(): Promise<void> {
  // A sandboxed preload is one CommonJS file that can require nothing but Electron's own module.
  await bundle({
    entryPoints: [join(packageRoot, 'electron', 'preload.ts')],
    outfile: builtPath('electron', 'preload.cjs'),
    absWorkingDir: packageRoot,
    bundle: true,
    format: 'cjs',
    platform: 'browser',
    external: ['electron'],
  });
  const png = await pngOf(512);
  await writeBuilt('electron', { 'icon.png': png, 'icon.ico': ico(await pngOf(256)), 'icon.icns': icns(png) });
}
