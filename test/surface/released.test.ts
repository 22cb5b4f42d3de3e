// Programs that were written against a release must keep working. docs/contributing.md says how a release is recorded.
import { expect, test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { scratchFolder } from '../support/scratch.ts';
import { surfaceBreaks } from './compare.ts';
import { readCommands, readMethodParameters } from './read-declared.ts';
import { readRunning } from './read-running.ts';
import { readTypes } from './read-types.ts';
import { readRecords } from './records.ts';

const records = readRecords();

const breaksIn = (now) =>
  records.flatMap(([release, surface]) => surfaceBreaks(surface, now).map((line) => `Release ${release}: ${line}`));

test('the entry points keep every released export and type', () => {
  expect(breaksIn(readTypes(packageRoot, scratchFolder()))).toEqual([]);
});

test('the methods take all that they took', async () => {
  expect(breaksIn({ methodParameters: await readMethodParameters(packageRoot) })).toEqual([]);
});

test('the command line keeps its commands and flags', () => {
  expect(breaksIn({ commands: readCommands(packageRoot) })).toEqual([]);
});

test('the command line’s JSON, the HTTP routes and the MCP tools keep all that they had', async () => {
  expect(breaksIn(await readRunning(packageRoot, scratchFolder(), readCommands(packageRoot)))).toEqual([]);
});
