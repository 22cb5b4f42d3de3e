// The contract as JSON Schema, from which the OpenAPI description and the published types are both written.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as z from 'zod';
import { packageRoot } from '../../core/base/package-paths.ts';
import { type JsonSchema, NO_RESULT, parametersAsJson } from '../../core/engine/contract/method.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';

export interface ContractSchemas {
  named: Record<string, JsonSchema>;
  /** The named types that are a call's parameters, before any default is filled in. */
  requests: Record<string, JsonSchema>;
  /** By method. One that returns nothing is left out. */
  results: Record<string, JsonSchema>;
}

const CONTRACT = join(packageRoot, 'core', 'engine', 'contract');
/** A schema goes by the name of the type that is inferred from it. */
const INFERRED_TYPE = /^export type (\w+) = z\.(infer|input)<typeof (\w+)>;$/gm;

export const referenceTo = (name: string): string => `#/components/schemas/${name}`;

export async function contractSchemas(): Promise<ContractSchemas> {
  const registry = z.registry<{ id: string }>();
  const requests: ContractSchemas['requests'] = {};
  for (const file of await readdir(CONTRACT)) {
    const path = join(CONTRACT, file);
    const exported = (await import(pathToFileURL(path).href)) as Record<string, z.ZodType>;
    for (const [, name = '', side, variable = ''] of (await readFile(path, 'utf8')).matchAll(INFERRED_TYPE)) {
      const schema = exported[variable];
      if (!schema) throw new Error(`${file} must export ${variable}, as it exports the type ${name}.`);
      if (side === 'input') requests[name] = parametersAsJson(schema);
      else registry.add(schema, { id: name });
    }
  }
  const answering = Object.entries(METHODS).filter(([, { result }]) => result !== NO_RESULT);
  registry.add(z.object(Object.fromEntries(answering.map(([name, { result }]) => [name, result]))), { id: 'results' });

  const { schemas } = z.toJSONSchema(registry, {
    uri: referenceTo,
    override({ jsonSchema }) {
      // Results may gain fields.
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  const { results, ...named } = Object.fromEntries(
    Object.entries(schemas).map(([name, { $schema: _dialect, $id: _address, ...schema }]) => [name, schema]),
  );
  return { named, requests, results: results!.properties as ContractSchemas['results'] };
}
