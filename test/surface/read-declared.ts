// What a checkout declares that it takes: its methods' schemas, and its commands and flags.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Members, shapeOfJsonSchema } from './shape.ts';

export async function readMethodParameters(checkout: string): Promise<Members> {
  const { parameterSchemas } = await import(pathToFileURL(join(checkout, 'core/engine/contract/api.ts')).href);
  return Object.fromEntries(
    Object.entries(parameterSchemas).map(([method, schema]) => [
      schema.safeParse(undefined).success ? `${method}?` : method,
      shapeOfJsonSchema(schema.toJSONSchema({ io: 'input' })),
    ]),
  );
}

export function readCommands(checkout: string): Members {
  const script = join(import.meta.dirname, 'print-commands.js');
  return JSON.parse(execFileSync(process.execPath, [script, checkout], { encoding: 'utf8' }));
}
