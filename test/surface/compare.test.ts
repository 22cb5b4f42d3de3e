// The check of released surfaces can fail, for each kind of break, and lets additions through.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { packageRoot } from '../../core/base/package-paths.ts';
import { scratchFolder } from '../support/scratch.ts';
import { breaksOf, surfaceBreaks } from './compare.ts';
import { readCommands } from './read-declared.ts';
import { readTypes } from './read-types.ts';
import { readRecords, withoutReferences, withReferences } from './records.ts';
import { shapeOfJsonSchema, shapeOfValue } from './shape.ts';

const records = Object.fromEntries(readRecords());

test('the records show what the second release took from the first', () => {
  expect(surfaceBreaks(records[1], records[2])).toEqual(
    expect.arrayContaining([
      'exports value summarise of reelseek/index () 0 [] followed: is new and required',
      'typesThatProgramsBuild IndexSettings of reelseek/index beamShare: is new and required',
      'commandOutput searches searches [] filters shotFrom: is gone',
    ]),
  );
});

test('a record agrees with itself, is read back as it was written, and misses any entry that goes', () => {
  const surface = records[2];
  expect(surfaceBreaks(surface, surface)).toEqual([]);
  expect(withoutReferences(withReferences(surface))).toEqual(surface);
  for (const [part, entries] of Object.entries(surface)) {
    const [[name], ...others] = Object.entries(entries);
    expect(surfaceBreaks(surface, { [part]: Object.fromEntries(others) })).toEqual([
      `${part} ${name.replace(/\?$/, '')}: is gone`,
    ]);
  }
});

function typesOf(declarations) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', exports: { '.': './index.js' } }));
  writeFileSync(join(folder, 'index.d.ts'), declarations.map((line) => `export ${line}`).join('\n'));
  return readTypes(folder, folder);
}

test('types and exports', () => {
  const changes = [
    ['declare const gone: 1', 'declare const other: 1', 'value gone of reelseek: is gone'],
    ['type Video = { a: 1, b: 1 }', 'type Video = { a: 1, c: 1 }', 'Video of reelseek b: is gone'],
    ['type Moment = { a: string }', 'type Moment = { a?: string }', 'Moment of reelseek a: is now optional'],
    ['type Status = { a: string }', 'type Status = { a: string | null }', 'Status of reelseek a: may now be null'],
    ['type Audit = { a: string }', 'type Audit = { a: any }', 'a: is no longer string', 'a: may now be any'],
    ['type Options = { a: 1 }', 'type Options = { a: 1, b: 1 }', 'Options of reelseek b: is new and required'],
    [
      'type EngineEvent = { type: "a" } | { type: "b" }',
      'type EngineEvent = { type: "a" } | { type: "c" }',
      'EngineEvent of reelseek type: is no longer "b"',
    ],
    ['declare function f(a?: string): void', 'declare function f(a: string): void', '() 0: is now required'],
    ['declare function g(a: "x" | "y"): void', 'declare function g(a: "x"): void', '() 0: no longer takes "y"'],
    [
      'declare function h(): Promise<{ a: 1 }[]>',
      'declare function h(): Promise<{ b: 1 }[]>',
      'h of reelseek => await [] a: is gone',
    ],
    [
      'declare function on(listener: (a: string) => void): void',
      'declare function on(listener: (a?: string) => void): void',
      '() 0 () 0: is now optional',
    ],
    // These are additions.
    ['type Reply = { a: "x" | null }', 'type Reply = { a: "x" | "y", b: 1 }'],
    ['type Request = { a: 1 }', 'type Request = { a: 1, b?: 1 }'],
    ['declare function k(a: "x"): void', 'declare function k(a: string, b?: 1): number'],
  ];
  const before = typesOf(changes.map(([declaration]) => declaration));
  const after = typesOf(changes.map(([, declaration]) => declaration));
  const expected = changes.flatMap((change) => change.slice(2)).map((ending) => expect.stringContaining(ending));
  const breaks = surfaceBreaks(before, after);
  expect(breaks).toEqual(expect.arrayContaining(expected));
  expect(breaks).toHaveLength(expected.length);
});

const object = z.strictObject;

test.each([
  [z.int().max(20), z.int().max(19), 'no longer takes integer max=20'],
  [z.number(), z.int(), 'no longer takes number'],
  [z.number().min(0), z.number().gt(0), 'no longer takes number min=0'],
  [z.string(), z.string().max(9), 'no longer takes string'],
  [z.string(), z.string().regex(/a b/), 'no longer takes string'],
  [z.string().nullable(), z.string(), 'no longer takes null'],
  [z.enum(['a', 'b']), z.enum(['a']), 'no longer takes "b"'],
  [z.array(z.int()).max(9), z.array(z.int()).max(8), 'length: no longer takes integer max=9'],
  [object({ a: z.int().default(1) }), object({ a: z.int() }), 'a: is now required'],
  [object({ a: z.int().optional() }), object({}), 'a: is gone'],
  [object({}), object({ a: z.int() }), 'a: is new and required'],
  [z.union([object({ a: z.int() }), z.int()]), z.int(), 'is no longer an object'],
])('parameters of methods and tools, narrowed and widened: %#', (wide, narrow, problem) => {
  const [before, after] = [wide, narrow].map((schema) => shapeOfJsonSchema(schema.toJSONSchema({ io: 'input' })));
  expect(breaksOf(before, after, 'takes', 'it')).toEqual([expect.stringContaining(problem)]);
  if (!problem.includes('is new')) expect(breaksOf(after, before, 'takes', 'it')).toEqual([]);
});

test('the JSON of commands, routes and tools', () => {
  const breaks = (value) => breaksOf(shapeOfValue({ all: [{ a: 1, b: null }] }), shapeOfValue(value), 'gives', 'it');
  expect(breaks({ all: [{ a: 2, b: 'x', c: 3 }], more: true })).toEqual([]);
  expect(breaks({ all: [{ a: 1 }] })).toEqual(['it all [] b: is gone']);
  expect(breaks({ all: [{ a: null, b: null }] })).toContain('it all [] a: is no longer number');
  expect(breaks({ all: [{ a: 1, b: null }, { b: null }] })).toEqual(['it all [] a: is gone']);
});

function commandsOf(definition) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'dist', 'cli'), { recursive: true });
  symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(
    join(folder, 'dist', 'cli', 'main.js'),
    `const program = new (require('commander').Command)('it'); program${definition}; program.parseAsync();`,
  );
  return { commands: readCommands(folder) };
}

test('commands and flags', () => {
  const upTo = (most) => `(text) => { if (!(Number(text) <= ${most})) throw new Error(); }`;
  const before = commandsOf(`.argument('[a]').option('--b').option('--c <n>', '', ${upTo(2000)}).command('d')`);
  const after = commandsOf(`.argument('<a>').option('--c <n>', '', ${upTo(1000)}).requiredOption('--e').command('f')`);
  expect(surfaceBreaks(before, after)).toEqual([
    'commands it argument 1: is now required',
    'commands it --b: is gone',
    'commands it --c: no longer takes "2000"',
    'commands it --e: is new and required',
    'commands it d: is gone',
  ]);
});
