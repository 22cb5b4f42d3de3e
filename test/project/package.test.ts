// Runs the real packaging around a placeholder for Electron, unpacks the deb, and uses what is in it as another user.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { cleanEnv, execute, expectWorking } from '../support/installed.ts';
import { onlyNode, publicFolder, whileReadOnly } from '../support/other-user.ts';
import { scratchFolder } from '../support/scratch.ts';

const require = createRequire(import.meta.url);
const newNode = process.env.REELSEEK_TEST_NODE ?? (parseInt(process.versions.node) >= 22 && process.execPath);
const obstacle =
  (spawnSync('dpkg-deb', ['--version']).status !== 0 && 'needs Linux, with dpkg-deb') ||
  (!existsSync(join(packageRoot, 'packaging', 'node_modules')) && 'needs "npm run packaging-tools"') ||
  (!newNode && 'Forge needs Node 22.13: set REELSEEK_TEST_NODE to one');
/** Electron's binary holds this marker, and then a version, a count and one byte for each fuse. */
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const BINARY = /\.(node|wasm|onnx|ort|dll|dylib|so[.\d]*)$|\/ff(mpeg|probe)$/;

function placeholderRuntime() {
  const folder = scratchFolder();
  const script = `#!/bin/sh\nexec "${onlyNode()}/node" "$@"\n# ${FUSE_MARKER}\x01\x09101100011\n`;
  const files = {
    electron: [Buffer.from(script), { os: 3, attrs: 0o100755 << 16 }],
    'resources/default_app.asar': Buffer.from('placeholder'),
  };
  writeFileSync(
    join(folder, `electron-v${require('electron/package.json').version}-linux-${process.arch}.zip`),
    zipSync(files),
  );
  return folder;
}

const root = publicFolder();
const app = join(root, 'opt', 'Reelseek');
const [archive, unpacked] = ['app.asar', 'app.asar.unpacked'].map((name) => join(app, 'resources', name));
const binaries = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length))
    .filter((name) => BINARY.test(name));
let listing, depends;

beforeAll(async () => {
  if (obstacle) return;
  const out = scratchFolder();
  const fpm = join(out, 'fpm');
  const standIn = join(import.meta.dirname, 'fpm-stand-in.js');
  writeFileSync(fpm, `#!/bin/sh\nexec "${process.execPath}" "${standIn}" "$@"\n`, { mode: 0o755 });
  // The packager wipes a folder of a fixed name in the temporary one, which another user's run may have left.
  const env = { ...cleanEnv, REELSEEK_ELECTRON_ZIPS: placeholderRuntime(), CUSTOM_FPM_PATH: fpm, TMPDIR: out };
  const args = ['--import', 'tsx', 'packaging/main.ts', '--installers', '--only', 'deb', '--out', out];
  const deb = (await execute(newNode, args, { cwd: packageRoot, env })).trim().split('\n').at(-1);
  depends = await execute('dpkg-deb', ['--field', deb, 'Depends']);
  listing = (await execute('dpkg-deb', ['--vextract', deb, root]).then(() => execute('dpkg-deb', ['-c', deb]))).trim();
  rmSync(out, { recursive: true });

  // Node cannot read an archive, so a folder takes its place.
  const extract = 'require("@electron/asar").extractAll(...process.argv.slice(1))';
  await execute(newNode, ['-e', extract, archive, `${archive}.folder`], { cwd: join(packageRoot, 'packaging') });
  rmSync(archive);
  renameSync(`${archive}.folder`, archive);
  execFileSync('chmod', ['-R', 'a+rX', archive]);
}, 400_000);
beforeEach((context) => context.skip(Boolean(obstacle), obstacle));

test('everything in the deb is root’s, and everyone may read it and run what root may', () => {
  const lines = listing.split('\n');
  expect(lines.filter((line) => !/^(drwxr-xr-x|-rwxr-xr-x|-rw-r--r--|lrwxrwxrwx) root\/root/.test(line))).toEqual([]);
  expect(lines.filter((line) => /^-.*\/(ffmpeg|ffprobe|reelseek|reelseek-app)$/.test(line))).toEqual(
    Array(4).fill(expect.stringMatching(/^-rwxr-xr-x/)),
  );
});

test('the deb’s launcher has the name that Electron gives its window, an icon, and the sandbox', () => {
  const { desktopName } = JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8'));
  const entry = readFileSync(join(root, 'usr', 'share', 'applications', desktopName), 'utf8');
  expect(entry).toContain('Exec=/opt/Reelseek/reelseek-app %U\n');
  expect(entry).toContain(`StartupWMClass=${desktopName.replace('.desktop', '')}\n`);
  expect(listing).toContain(`/apps/${/^Icon=(.*)$/m.exec(entry)[1]}.png`);
  expect(depends).toMatch(/libc6 \(>= .*libgbm1/);
});

test('the app has its fuses and notices', () => {
  expect(readFileSync(join(app, 'reelseek-app'), 'latin1')).toContain(`${FUSE_MARKER}\x01\x09100011001`);
  const notices = readFileSync(join(app, 'resources', 'THIRD-PARTY-NOTICES.md'), 'utf8');
  for (const text of [
    'GNU GENERAL PUBLIC LICENSE',
    'mobilenetv3_centernet',
    '## onnxruntime-node',
    '## zod',
    'react-dom',
    'SIL OPEN FONT LICENSE',
  ])
    expect(notices).toContain(text);
  const ours = ['cli', 'core', 'electron', 'kernels', 'models', 'openapi.json'];
  const borrowed = readdirSync(join(archive, 'dist')).filter((folder) => !ours.includes(folder));
  expect(borrowed.filter((folder) => !notices.includes(`## dist/${folder}/`))).toEqual([]);
});

test('the app has only its own binaries, all outside the archive, and none of the build’s tools', () => {
  expect(new Set(binaries(unpacked))).toEqual(new Set(binaries(archive)));
  expect(binaries(unpacked)).toContainEqual(expect.stringContaining('node-av.node'));
  const foreign = new RegExp(`darwin|win32|${process.arch === 'x64' ? 'arm64' : 'x64'}`);
  expect(binaries(unpacked).filter((name) => foreign.test(name))).toEqual([]);
  const tools = ['electron', 'vitest', 'typescript', 'sharp'];
  expect(tools.filter((name) => existsSync(join(archive, 'node_modules', name)))).toEqual([]);
});

test('another user indexes and searches with it, from a read-only place and with no FFmpeg of the system’s', async () => {
  // Electron redirects Node's own reads and add-ons. Whatever else is opened by path must be sought outside the archive.
  for (const name of binaries(archive).filter((path) => /^\/dist|\/ff\w+$/.test(path))) rmSync(join(archive, name));
  await whileReadOnly(root, () => expectWorking(join(root, 'usr', 'bin', 'reelseek'), { REELSEEK_APP: app }));
}, 400_000);
