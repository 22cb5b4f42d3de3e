// The records in releases/. A shape that comes again is written as `= ` and the path of its first place.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Surface } from './compare.ts';

const FOLDER = join(import.meta.dirname, 'releases');
/** A shorter shape is easier to read in place. */
const SHORTEST_REFERRED_TO = 90;
const REFERENCE = '= ';
const SEPARATOR = ' > ';

function mapChildren(shape, change) {
  if (Array.isArray(shape)) return shape.map((child, at) => change(child, String(at)));
  return Object.fromEntries(Object.entries(shape).map(([name, child]) => [name, change(child, name)]));
}

export function withReferences(surface: Surface) {
  const firstPlaces = new Map();
  function shorten(shape, path) {
    if (typeof shape === 'string') return shape;
    const text = JSON.stringify(shape);
    if (firstPlaces.has(text)) return REFERENCE + firstPlaces.get(text);
    if (text.length >= SHORTEST_REFERRED_TO) firstPlaces.set(text, path.join(SEPARATOR));
    return mapChildren(shape, (child, name) => shorten(child, [...path, name]));
  }
  return shorten(surface, []);
}

export function withoutReferences(record): Surface {
  function expand(shape) {
    if (typeof shape !== 'string') return mapChildren(shape, expand);
    if (!shape.startsWith(REFERENCE)) return shape;
    const path = shape.slice(REFERENCE.length).split(SEPARATOR);
    return expand(path.reduce((parent, name) => parent[name], record));
  }
  return expand(record);
}

export function readRecords(): [release: string, surface: Surface][] {
  return readdirSync(FOLDER).map((file) => [
    basename(file, '.json'),
    withoutReferences(JSON.parse(readFileSync(join(FOLDER, file), 'utf8'))),
  ]);
}

/** It never replaces a record, as that would hide a break. */
export async function writeRecord(release: string, surface: Surface): Promise<string> {
  const filepath = join(FOLDER, `${release}.json`);
  const text = await format(JSON.stringify(withReferences(surface)), { ...(await resolveConfig(filepath)), filepath });
  writeFileSync(filepath, text, { flag: 'wx' });
  return filepath;
}
