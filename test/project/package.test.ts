// Runs the real packaging step around a placeholder for Electron, and then the packaged engine under Node.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { installerConfig } from '../../packaging/installers.ts';
import { signingFrom } from '../../packaging/signing.ts';
import { cleanEnv, execute, expectWorking } from '../support/installed.ts';
import { scratchFolder } from '../support/scratch.ts';

const require = createRequire(import.meta.url);
const newNode = process.env.REELSEEK_TEST_NODE ?? (parseInt(process.versions.node) >= 22 && process.execPath);
/** Electron's binary holds this marker, and then a version, a count and one byte for each fuse. */
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

function placeholderRuntime() {
  const folder = scratchFolder();
  const script = `#!/bin/sh\nexec "${process.execPath}" "$@"\n# ${FUSE_MARKER}\x01\x09101100011\n`;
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

test('the packaged app has its fuses, notices and only its own binaries, and indexes and searches from that layout', async (context) => {
  context.skip(process.platform !== 'linux', 'the placeholder runtime is a Linux one');
  context.skip(!newNode, 'Forge needs Node 22.13: set REELSEEK_TEST_NODE to one');
  const env = { ...cleanEnv, REELSEEK_ELECTRON_ZIPS: placeholderRuntime() };
  const app = (
    await execute(newNode, ['--import', 'tsx', 'packaging/main.ts', '--out', scratchFolder()], {
      cwd: packageRoot,
      env,
    })
  ).trim();
  const [archive, unpacked] = ['app.asar', 'app.asar.unpacked'].map((name) => join(app, 'resources', name));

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

  // Node cannot read an archive, so a folder takes its place. What must be found outside it is not left inside.
  const extracted = join(app, 'extracted');
  mkdirSync(extracted);
  await execute(newNode, ['-e', 'require("@electron/asar").extractAll(...process.argv.slice(1))', archive, extracted], {
    cwd: packageRoot,
  });
  rmSync(archive);
  renameSync(extracted, archive);
  const binaries = (root) =>
    readdirSync(root, { recursive: true }).filter((name) =>
      /\.(node|wasm|onnx|dll|dylib|so[.\d]*)$|linux-\w+\/ff(mpeg|probe)$/.test(name),
    );
  expect(new Set(binaries(unpacked))).toEqual(new Set(binaries(archive)));
  expect(
    binaries(unpacked).filter(
      (name) => /darwin|win32/.test(name) || name.includes(process.arch === 'x64' ? 'arm64' : 'x64'),
    ),
  ).toEqual([]);
  expect(
    readdirSync(join(archive, 'node_modules')).filter((name) => /^(electron|vitest|typescript|sharp)$/.test(name)),
  ).toEqual([]);
  for (const name of binaries(archive).filter((path) => !/\.(node|so[.\d]*)$/.test(path))) rmSync(join(archive, name));

  // Through the deb's own command, and with no FFmpeg of the system's to fall back on.
  await expectWorking(join(packageRoot, 'packaging', 'reelseek'), { REELSEEK_APP: app, PATH: '' });
}, 400_000);

test('the installers’ configuration passes electron-builder’s schema, and a misspelt one does not', async () => {
  const { validateConfiguration } = require('app-builder-lib/out/util/config/config');
  const config = installerConfig({});
  await expect(validateConfiguration(config, { isEnabled: false })).resolves.toBeUndefined();
  await expect(validateConfiguration({ ...config, deb: { fmp: [] } }, { isEnabled: false })).rejects.toThrow(/deb/);
});

test('signing comes from the environment, and is off without it', () => {
  expect(signingFrom({ APPLE_ID: '' })).toEqual({});
  expect(signingFrom({ APPLE_SIGNING_IDENTITY: 'id', WIN_CSC_LINK: 'a.p12' })).toMatchObject({
    osxSign: { identity: 'id' },
    windowsSign: { certificateFile: 'a.p12' },
  });
});
