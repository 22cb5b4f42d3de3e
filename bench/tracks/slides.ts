// Videos made of stills and drawn captions, for the tracks that look at the picture.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import sharp from 'sharp';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { packageRoot } from '../../core/base/package-paths.ts';
import type { Picture, Size } from '../../core/base/picture.ts';
import { carried } from '../../core/media/find.ts';

export interface Caption {
  text: string;
  left: number;
  top: number;
  /** The type's size in pixels. */
  size: number;
  colour?: string;
  /** Of a box behind it. */
  background?: string;
}

const TAR_BLOCK = 512;

/** Open Sans, out of the archive that comes with the tests' Chromium, as a machine may have no fonts of its own. */
async function fontFile(): Promise<string> {
  const path = join(packageRoot, 'out', 'fonts', 'OpenSans-Regular.ttf');
  if (existsSync(path)) return path;
  const tar = brotliDecompressSync(
    readFileSync(join(packageRoot, 'node_modules/@sparticuz/chromium/bin/fonts.tar.br')),
  );
  const header = TAR_BLOCK * Math.floor(tar.indexOf('/OpenSans-Regular.ttf') / TAR_BLOCK);
  const size = Number.parseInt(tar.toString('latin1', header + 124, header + 136), 8);
  await writeFileAtomically(path, tar.subarray(header + TAR_BLOCK, header + TAR_BLOCK + size));
  return path;
}

/** `backdrop` is a picture's path, which is fitted inside on black, or a colour such as `#fff`. */
export async function slide(size: Size, backdrop: string, captions: readonly Caption[] = []): Promise<Picture> {
  const base = backdrop.startsWith('#')
    ? sharp({ create: { ...size, channels: 3, background: backdrop } })
    : sharp(backdrop).resize({ ...size, fit: 'contain' });
  const fontfile = await fontFile();
  const layers = captions.map(({ text, left, top, size: pixels, colour = 'black', background }) => {
    const style = `foreground="${colour}"${background ? ` background="${background}"` : ''}`;
    const markup = `<span ${style}>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</span>`;
    return { left, top, input: { text: { text: markup, font: `Open Sans ${pixels}`, fontfile, rgba: true } } };
  });
  return { ...size, rgb: await base.composite(layers).toColourspace('srgb').removeAlpha().raw().toBuffer() };
}

/** Shows each picture for `seconds`. */
export function slideshow(path: string, pictures: readonly Picture[], seconds = 2): string {
  const { width, height } = pictures[0]!;
  const raw = ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', `${width}x${height}`];
  const input = [...raw, '-r', String(1 / seconds), '-i', '-'];
  const output = ['-vf', 'fps=5', '-c:v', 'libx264', '-preset', 'veryfast', '-crf', '20', '-pix_fmt', 'yuv420p'];
  const frames = [...pictures, pictures.at(-1)!].map(({ rgb }) => rgb);
  mkdirSync(dirname(path), { recursive: true });
  const args = ['-v', 'error', '-y', ...input, ...output, '-t', String(seconds * pictures.length), `file:${path}`];
  execFileSync(carried('ffmpeg')[0]!, args, { input: Buffer.concat(frames) });
  return path;
}
