// One notation for types, schemas and JSON, so that one comparison serves every part of the surface.

/**
 * - A string is a plain value, or several with ` | ` between: `null`, `"a literal"`, `integer min=1 max=20`.
 * - An array is a union.
 * - An object has members. `name?` may be left out, `[]` is an array's item, `()` is a function's parameters, `=>` is
 *   what it returns, and `await` is what a promise gives.
 */
export type Shape = string | Shape[] | Members;
export type Members = { [name: string]: Shape };

export const isMembers = (shape: Shape): shape is Members => typeof shape === 'object' && !Array.isArray(shape);

export function alternativesOf(shape: Shape): (string | Members)[] {
  if (Array.isArray(shape)) return shape.flatMap(alternativesOf);
  return typeof shape === 'string' ? shape.split(' | ') : [shape];
}

export function union(shapes: Shape[]): Shape {
  const distinct = [...new Map(alternativesOf(shapes).map((shape) => [JSON.stringify(shape), shape])).values()];
  const plain = distinct.filter((shape) => typeof shape === 'string');
  const parts = [...distinct.filter(isMembers), ...(plain.length > 0 ? [plain.join(' | ')] : [])];
  return parts.length > 1 ? parts : (parts[0] ?? 'unknown');
}

export const literals = (values: unknown[]): Shape => union(values.map((value) => JSON.stringify(value)));

/** A null, like an empty array, does not show what else could be there. */
export function shapeOfValue(value): Shape {
  if (value === null) return 'unknown';
  if (Array.isArray(value)) return { '[]': union(value.map(shapeOfValue)) };
  if (typeof value !== 'object') return typeof value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, shapeOfValue(member)]));
}

function bounded(type: string, bounds: object): string {
  const stated = Object.entries(bounds).filter(
    ([, bound]) => bound !== undefined && Math.abs(bound) !== Number.MAX_SAFE_INTEGER,
  );
  return [type, ...stated.map(([name, bound]) => `${name}=${String(bound).replaceAll(' ', '\\x20')}`)].join(' ');
}

export function shapeOfJsonSchema(schema): Shape {
  const { type, minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below } = schema;
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return union(choices.map(shapeOfJsonSchema));
  if (schema.enum || 'const' in schema) return literals(schema.enum ?? [schema.const]);
  if (Array.isArray(type)) return union(type.map((one) => shapeOfJsonSchema({ ...schema, type: one })));
  switch (type) {
    case 'object':
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([name, property]) => [
          schema.required?.includes(name) ? name : `${name}?`,
          shapeOfJsonSchema(property),
        ]),
      );
    case 'array': {
      const length = bounded('integer', { min: schema.minItems, max: schema.maxItems });
      return { '[]': shapeOfJsonSchema(schema.items), length };
    }
    case 'string': {
      const { minLength: min, maxLength: max, format, pattern } = schema;
      return bounded(type, { min, max, pattern: format ?? pattern });
    }
    case 'integer':
      return bounded(type, {
        min: above === undefined ? minimum : above + 1,
        max: below === undefined ? maximum : below - 1,
      });
    case 'number':
      return bounded(type, { min: minimum, above, max: maximum, below });
    case 'boolean':
    case 'null':
      return type;
    default:
      throw new Error(`The record has no notation for ${JSON.stringify(schema)}.`);
  }
}
