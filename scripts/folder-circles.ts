// Fails if the parts of a folder import each other in a circle. A part is a folder or a file directly inside it. The
// linter finds circles among files, but two folders can need each other with no such circle.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';

/** For each part, the parts that it imports, each with one import to show for it. */
type Imports = Map<string, Map<string, string>>;

const RELATIVE_IMPORT = /\b(?:from |import |import\()'(\.\.?\/[^']+)'/g;
const partOf = (path: string): string => path.split('/')[0]!;

function importsIn(folder: string): Imports {
  const imports: Imports = new Map();
  for (const file of globSync('**/*.ts', { cwd: folder }).toSorted()) {
    const imported = imports.get(partOf(file)) ?? new Map<string, string>();
    imports.set(partOf(file), imported);
    for (const [, specifier] of readFileSync(posix.join(folder, file), 'utf8').matchAll(RELATIVE_IMPORT)) {
      const target = posix.join(posix.dirname(file), specifier!);
      if (partOf(target) !== partOf(file)) imported.set(partOf(target), `${file} imports ${target}`);
    }
  }
  return imports;
}

/** The imports that make up the first circle reached by going on from the last part of `trail`. */
function circleFrom(imports: Imports, trail: string[]): string[] | undefined {
  for (const next of imports.get(trail.at(-1)!)?.keys() ?? []) {
    if (trail.includes(next)) {
      const parts = trail.slice(trail.indexOf(next));
      return parts.map((part, at) => imports.get(part)!.get(parts[at + 1] ?? next)!);
    }
    const circle = circleFrom(imports, [...trail, next]);
    if (circle) return circle;
  }
  return undefined;
}

const folder = process.argv[2] ?? '.';
const imports = importsIn(folder);
if (imports.size === 0) throw new Error(`There is no TypeScript in ${folder}.`);
for (const part of imports.keys()) {
  const circle = circleFrom(imports, [part]);
  if (!circle) continue;
  console.error([`The parts of ${folder} import each other in a circle:`, ...circle].join('\n  '));
  process.exit(1);
}
