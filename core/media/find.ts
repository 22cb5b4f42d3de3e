// Finds FFmpeg and ffprobe, and learns what this build can do.
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  statSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import { dataHome } from '../base/data-home.ts';
import { codeOf, ReelseekError } from '../base/errors.ts';
import { outsideArchive } from '../base/package-paths.ts';
import { run } from './process.ts';

/** Plain data, as it crosses processes. */
export interface Ffmpeg {
  path: string;
  probePath: string;
  /** `-fps_mode` replaced `-vsync` in 5.1 (libavcodec 59.37), and `-display_rotation` came with 6 (libavcodec 60). */
  hasFpsMode: boolean;
  hasDisplayRotation: boolean;
  hasZscale: boolean;
  hasLibvpx?: boolean;
  /** Whether indexing may use the libraries that Reelseek carries, in place of this program. */
  allowsLibav?: boolean;
  /** The codecs that it can decode. */
  decoders: string[];
  stallSeconds: number;
}

const STALL_SECONDS = 60;
const require = createRequire(import.meta.url);
const executable = (name: string): string => (process.platform === 'win32' ? `${name}.exe` : name);

function runnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * A package makes its program executable in an install script, which npm may skip, and then for its owner alone. So
 * what root has installed, another user runs from a copy.
 */
function madeRunnable(path: string): string {
  try {
    chmodSync(path, 0o755);
    return path;
  } catch {
    const copy = join(dataHome(), 'programs', String(statSync(path).size), basename(path));
    if (runnable(copy)) return copy;
    const partial = `${copy}.${process.pid}`;
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(path, partial);
    chmodSync(partial, 0o755);
    renameSync(partial, copy);
    return copy;
  }
}

function inPackage(name: string, program: string): string[] {
  try {
    const path = outsideArchive(join(dirname(require.resolve(`${name}/package.json`)), executable(program)));
    return [existsSync(path) && !runnable(path) ? madeRunnable(path) : path];
  } catch {
    return [];
  }
}

function onPath(program: string): string[] {
  // An app that macOS starts from the Dock does not get the shell's PATH.
  const usual = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...usual];
  return folders.filter((folder) => isAbsolute(folder)).map((folder) => join(folder, executable(program)));
}

/** The binary that a registry package carries. */
export function carried(program: 'ffmpeg' | 'ffprobe'): string[] {
  return inPackage(`@${program}-installer/${process.platform}-${process.arch}`, program);
}

async function describe(path: string, needsEncoder: boolean): Promise<Ffmpeg | null> {
  // Starting FFmpeg can take a tenth of a second, so one run answers everything: its banner names its build.
  let banner = '';
  const onLine = (line: string): void => void (banner += `${line}\n`);
  const codecs = (await run(path, ['-codecs'], { stallSeconds: STALL_SECONDS, onLine })).output.toString();
  const [major = 0, minor = 0] = /libavcodec +(\d+)\. *(\d+)/.exec(banner)?.slice(1).map(Number) ?? [];
  const probePath = [join(dirname(path), executable('ffprobe')), ...onPath('ffprobe'), ...carried('ffprobe')].find(
    runnable,
  );
  if (!probePath || !codecs.startsWith('Codecs:') || (needsEncoder && !codecs.includes('libx264'))) return null;
  return {
    path,
    probePath,
    hasFpsMode: major > 59 || (major === 59 && minor >= 37),
    hasDisplayRotation: major >= 60,
    hasZscale: banner.includes('--enable-libzimg'),
    hasLibvpx: banner.includes('--enable-libvpx'),
    decoders: [...codecs.matchAll(/^ D.[AV]... (\w+)/gm)].map((match) => match[1]!),
    stallSeconds: STALL_SECONDS,
  };
}

/** In this order: the setting, `ffmpeg-static`, the system's, the one that a package carries. */
export async function findFfmpeg(setting?: string | null): Promise<Ffmpeg> {
  const usual = [...inPackage('ffmpeg-static', 'ffmpeg'), ...onPath('ffmpeg'), ...carried('ffmpeg')];
  const isUsual = (path: string): boolean =>
    usual.some((other) => runnable(other) && realpathSync(other) === realpathSync(path));
  const candidates = setting ? [setting] : usual;
  for (const path of new Set(candidates.filter(runnable))) {
    // Some systems ship an FFmpeg with no H.264 encoder, which playback and export need.
    const ffmpeg = await describe(path, !setting).catch((error: unknown) => {
      // One that cannot be started, as when it was built for another system, leaves the others to be tried.
      if (codeOf(error) !== 'ffmpeg-missing') throw error;
    });
    // Whoever names a build of their own wants that one to decode.
    if (ffmpeg) return { ...ffmpeg, allowsLibav: isUsual(path) && process.env.REELSEEK_LIBAV !== '0' };
  }
  throw new ReelseekError(
    'ffmpeg-missing',
    setting
      ? `"${setting}" is not an FFmpeg that runs. Correct or clear REELSEEK_FFMPEG and the "ffmpeg" setting.`
      : 'Could not find FFmpeg and ffprobe. Install them, or set REELSEEK_FFMPEG to the path of ffmpeg.',
  );
}
