// Keeps the lists in test/suites.ts true as folders and tests come and go.
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { LONG, QUICK } from '../suites.ts';

const filesOf = (patterns) => globSync(patterns, { cwd: packageRoot, ignore: '**/node_modules/**' });
/** Such as `cli`, `core/media` or `test/media`. */
const foldersOf = (files) => new Set(files.map((file) => /^((core|test)\/)?[^/]+/.exec(file)[0]));

test('the lists name only files that exist', () => {
  expect([...QUICK, ...LONG].filter((pattern) => filesOf(pattern).length === 0)).toEqual([]);
});

test('the quick tests have a file from every folder of tests', () => {
  expect(foldersOf(filesOf(QUICK))).toEqual(foldersOf(filesOf('test/**/*.test.ts')));
});

test('the quick tests load every folder of source, and open the renderer in a browser', async () => {
  const { metafile } = await build({
    absWorkingDir: packageRoot,
    entryPoints: filesOf(QUICK),
    outdir: 'out',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    write: false,
  });
  const loaded = Object.keys(metafile.inputs);
  const source = foldersOf(filesOf(['*/**/*.ts', '!{dist,examples,out,renderer,test}/**']));
  expect([...source].filter((folder) => !foldersOf(loaded).has(folder))).toEqual([]);
  expect(loaded).toContain('test/support/browser.ts');
});
