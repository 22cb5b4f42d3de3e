import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';
import { cleanEnv } from '../support/installed.ts';

const PACKAGE_IMPORT =
  /(?:^import |^(?:import|export|\}).* from |\b(?:import|require)\()"((?:@[\w-]+\/)?\w[\w.-]*)[/"]/gm;

test('with no display, npm start says so and serves the app instead', async (context) => {
  context.skip(process.platform !== 'linux', 'other systems always have a display');
  const child = spawn(process.execPath, [builtPath('cli', 'start.js')], {
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  const [[url], [reason]] = await Promise.all(
    [child.stdout, child.stderr].map((input) => once(createInterface({ input }), 'line')),
  );
  const { status } = await fetch(url);
  child.kill('SIGINT');
  expect([reason, status, await once(child, 'exit')]).toEqual([
    expect.stringContaining('there is no display'),
    200,
    [0, null],
  ]);
});

test('npm has no warning to give about the checkout', () => {
  const { stderr, stdout } = spawnSync('npm', ['run'], {
    cwd: packageRoot,
    env: cleanEnv,
    encoding: 'utf8',
    shell: true,
  });
  expect([stderr.split('\n').filter((line) => /project config/.test(line)), stdout]).toEqual([
    [],
    expect.stringContaining('start'),
  ]);
});

test('npm is told not to run ONNX Runtime’s install script, which downloads CUDA, and the copy that is packed has none', () => {
  const read = (name) => JSON.parse(readFileSync(join(packageRoot, name), 'utf8'));
  expect(read('package.json').allowScripts['onnxruntime-node']).toBe(false);
  expect(read('node_modules/onnxruntime-node/package.json').scripts).toEqual({});
});

test.each(['package-lock.json', 'packaging/package-lock.json'])('%s names no registry', (name) => {
  expect(readFileSync(join(packageRoot, name), 'utf8')).not.toContain('"resolved"');
});

test('no upgrade has changed the weights of the face models, since stored faces are compared with new ones', () => {
  const weights = ['human/models/{blazeface,facemesh,faceres}.*', 'face-api/model/face_recognition_model*'];
  const cwd = join(packageRoot, 'node_modules', '@vladmandic');
  const hash = createHash('sha256');
  for (const file of globSync(weights, { cwd }).toSorted()) hash.update(readFileSync(join(cwd, file)));
  expect(hash.digest('hex')).toBe('d935cf9521c0c4e4d79ce204d0305f1f663a387fa0be4380831c334f9be62c98');
});

test('the code that is shipped imports only packages that users install', () => {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  const installed = ['electron', ...Object.keys({ ...dependencies, ...optionalDependencies })];
  const imports = globSync('{cli,core,electron,models}/**/*.js', { cwd: builtPath() }).flatMap((file) =>
    [...readFileSync(builtPath(file), 'utf8').matchAll(PACKAGE_IMPORT)].map(([, name]) => ({ file, name })),
  );
  expect(imports.length).toBeGreaterThan(20);
  expect(imports.filter(({ name }) => !installed.includes(name))).toEqual([]);
});

test('the bundles leave out zod’s translations, which `import { z }` would bring in for every process to load', () => {
  const bundles = globSync('{cli,core,electron}/**/*.js', { cwd: builtPath(), absolute: true });
  const locales = bundles.flatMap((file) => readFileSync(file, 'utf8').match(/(?<=zod\/v4\/locales\/)\w+/g) ?? []);
  expect(new Set(locales)).toEqual(new Set(['en']));
});

test('every link between the docs leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(packageRoot, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => join('docs', name)),
  ];
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(packageRoot, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !existsSync(join(packageRoot, target)))).toEqual([]);
});

test('the lockfile does not tell of that script, which an install from git would run: delete its `hasInstallScript`', () => {
  const { packages } = JSON.parse(readFileSync(join(packageRoot, 'package-lock.json'), 'utf8'));
  expect(packages['node_modules/onnxruntime-node']).not.toHaveProperty('hasInstallScript');
});
