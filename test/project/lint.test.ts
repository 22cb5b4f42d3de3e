// The rules on imports, each on a made-up tree that breaks it.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Each file imports the one path that it is given. */
function treeOf(imports, keyword = 'import') {
  const folder = scratchFolder();
  for (const [path, source] of Object.entries(imports)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), `${keyword} { Thing } from '${source}';\n`);
  }
  return folder;
}

function filesRefusedBy(rule, folder) {
  copyFileSync(join(packageRoot, '.oxlintrc.json'), join(folder, '.oxlintrc.json'));
  const linter = join(packageRoot, 'node_modules', 'oxlint', 'bin', 'oxlint');
  const { stdout } = spawnSync(process.execPath, [linter, '-f', 'json'], { cwd: folder, encoding: 'utf8' });
  const refused = JSON.parse(stdout).diagnostics.filter(({ code }) => code.includes(rule));
  return refused.map(({ filename }) => filename).toSorted();
}

function checkFolders(folder) {
  const args = ['--import', 'tsx', 'scripts/folder-circles.ts', folder];
  return spawnSync(process.execPath, args, { cwd: packageRoot, encoding: 'utf8' });
}

test('the linter refuses an import that points the wrong way, and allows one that does not', () => {
  const imports = {
    'core/index/wrong.ts': '../media/probe.ts',
    'core/engine/wrong.ts': 'electron',
    'core/engine/contract/wrong.ts': 'node:fs',
    'cli/wrong.ts': '../core/library/library.ts',
    'renderer/wrong.ts': '../core/engine/engine.ts',
    'renderer/right.ts': '../core/engine/contract/api.ts',
    'core/export/right.ts': '../media/cut.ts',
  };
  expect(filesRefusedBy('no-restricted-imports', treeOf(imports, 'export'))).toEqual(
    Object.keys(imports)
      .filter((path) => path.includes('wrong'))
      .toSorted(),
  );
});

test.each(['import', 'import type'])('the linter refuses files that %s each other', (keyword) => {
  const folder = treeOf({ 'a.ts': './b.ts', 'b.ts': './a.ts', 'c.ts': './a.ts' }, keyword);
  expect(filesRefusedBy('no-cycle', folder)).toEqual(['a.ts', 'b.ts']);
});

test('folders that import each other are refused, with the imports that close the circle', () => {
  const oneWay = { 'a.ts': './b/one.ts', 'b/one.ts': '../c/deep/two.ts', 'c/deep/two.ts': '../three.ts' };
  expect(checkFolders(treeOf(oneWay))).toMatchObject({ status: 0, stderr: '' });

  const { status, stderr } = checkFolders(treeOf({ ...oneWay, 'c/four.ts': '../b/five.ts' }, 'import type'));
  expect([status, ...stderr.split('\n').slice(1, -1)]).toEqual([
    1,
    '  b/one.ts imports c/deep/two.ts',
    '  c/four.ts imports b/five.ts',
  ]);
});
