// What a checkout declares that it takes: its methods' schemas, and its commands and flags.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Members, shapeOfJsonSchema } from './shape.ts';

async function parameterSchemasOf(checkout: string) {
  const contract = (file) => join(checkout, 'core', 'engine', 'contract', file);
  const load = (file) => import(pathToFileURL(contract(file)).href);
  // The first two releases had no table of methods.
  if (!existsSync(contract('methods.ts'))) return Object.entries((await load('api.ts')).parameterSchemas);
  return Object.entries((await load('methods.ts')).METHODS).map(([method, row]) => [method, row.parameters]);
}

export async function readMethodParameters(checkout: string): Promise<Members> {
  return Object.fromEntries(
    (await parameterSchemasOf(checkout)).map(([method, schema]) => [
      schema.safeParse(undefined).success ? `${method}?` : method,
      shapeOfJsonSchema(schema.toJSONSchema({ io: 'input' })),
    ]),
  );
}

export function readCommands(checkout: string): Members {
  const script = join(import.meta.dirname, 'print-commands.js');
  return JSON.parse(execFileSync(process.execPath, [script, checkout], { encoding: 'utf8' }));
}
