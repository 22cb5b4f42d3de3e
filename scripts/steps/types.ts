// Declarations for the two entry points, beside their JavaScript.
import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';
import { declarationsOf } from '../openapi/declarations.ts';
import { contractSchemas } from '../openapi/schemas.ts';

/** On one line, or up to the brace that closes it. */
const TYPE_ALIAS = /^export type (\w+) = (?:.*;|\{$[^]*?^\};)$/gm;

export async function build(): Promise<void> {
  const compiler = join(packageRoot, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [compiler, '-p', join(packageRoot, 'scripts', 'tsconfig.types.json')], {
    stdio: ['ignore', 2, 2],
  });
  // Each type that the contract infers from a schema gives way to the same type written out, with its descriptions.
  const folder = builtPath('core', 'engine', 'contract');
  const declarations = declarationsOf(await contractSchemas());
  const replace = (alias: string, name: string): string =>
    name in declarations ? `import type { ${name} } from './described.js';\nexport type { ${name} };` : alias;
  for (const file of await glob('*.d.ts', { cwd: folder, absolute: true }))
    await writeFile(file, (await readFile(file, 'utf8')).replaceAll(TYPE_ALIAS, replace));
  await writeFile(join(folder, 'described.d.ts'), `${Object.values(declarations).join('\n')}\n`);
}
