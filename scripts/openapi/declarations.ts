// The contract as plain TypeScript. The compiler's own declarations of inferred types would have no comments.
import { type JsonSchema, parametersAsJson } from '../../core/engine/contract/method.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';
import type { ContractSchemas } from './schemas.ts';

const commented = (description: string | undefined, code: string): string =>
  description ? `/** ${description} */\n${code}` : code;
const block = (members: string[]): string => `{\n${members.join('\n').replaceAll(/^/gm, '  ')}\n}`;

function objectOf({ properties, required = [], additionalProperties }: JsonSchema): string {
  // A record's keys are in `required` alone.
  const fields = properties ? Object.entries(properties) : required.map((name) => [name, additionalProperties]);
  const members = (fields as [string, JsonSchema][]).map(([name, field]) => {
    const type = required.includes(name) ? `: ${typeOf(field)}` : `?: ${typeOf(field)} | undefined`;
    return commented(field.description, `${name}${type};`);
  });
  return members.length > 0 ? block(members) : 'Record<string, never>';
}

function typeOf(schema: JsonSchema): string {
  const { $ref, anyOf, type } = schema;
  const values = 'const' in schema ? [schema.const] : schema.enum;
  if ($ref) return $ref.split('/').at(-1)!;
  if (anyOf) return anyOf.map(typeOf).join(' | ');
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ');
  if (type === 'object') return objectOf(schema);
  if (type === 'array') return `Array<${typeOf(schema.items as JsonSchema)}>`;
  if (!type) throw new Error(`There is no declaration for ${JSON.stringify(schema)}.`);
  return [type].flat().join(' | ').replace('integer', 'number');
}

/** By the name of the type. */
export function declarationsOf({ named, requests, results }: ContractSchemas): Record<string, string> {
  const rows = Object.entries(METHODS);
  const resultOf = (method: string): string => (results[method] ? typeOf(results[method]) : 'void');
  const outcomes = rows.map(([method, { description }]) => commented(description, `${method}: ${resultOf(method)};`));
  const calls = rows.map(([method, { description, parameters }]) => {
    const optional = parameters.safeParse(undefined).success ? '?' : '';
    const parameter = `parameters${optional}: ${typeOf(parametersAsJson(parameters))}`;
    return commented(description, `${method}: (${parameter}) => Promise<${resultOf(method)}>;`);
  });
  const declarations: Record<string, string> = {
    Results: `export interface Results ${block(outcomes)}`,
    Api: `export type Api = ${block(calls)};`,
  };
  for (const [name, schema] of Object.entries({ ...named, ...requests }))
    declarations[name] = commented(schema.description, `export type ${name} = ${typeOf(schema)};`);
  return declarations;
}
