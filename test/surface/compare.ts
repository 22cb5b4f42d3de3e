// What would break a program that was written against an earlier shape.
import { alternativesOf, isMembers, type Members, type Shape } from './shape.ts';

/** What Reelseek `takes` may only widen. What it `gives` may gain members and literals, and lose nothing. */
export type Flow = 'takes' | 'gives';

const ANYTHING = ['any', 'unknown'];
const ABSENT = ['null', 'undefined'];

function parse(plain: string) {
  if (/^("|-?\d|true$|false$)/.test(plain)) {
    const literal = JSON.parse(plain);
    const size = typeof literal === 'string' ? literal.length : Number(literal);
    return { kind: typeof literal, literal, isWhole: Number.isInteger(literal), min: size, max: size };
  }
  const [type, ...stated] = plain.split(' ');
  const { min, max, above, below, pattern } = Object.fromEntries(stated.map((bound) => bound.split(/=(.*)/)));
  return {
    kind: type === 'integer' ? 'number' : type,
    isWhole: type === 'integer',
    min: Number(min ?? above ?? -Infinity),
    max: Number(max ?? below ?? Infinity),
    excluded: [above, below].filter(Boolean).map(Number),
    pattern,
  };
}

/** Whether every value of `inner` is one of `outer`. A pattern is only known to hold itself. */
function holds(outer: string, inner: string): boolean {
  const wide = parse(outer);
  const narrow = parse(inner);
  if ('literal' in wide) return outer === inner;
  const isLeftOut = (bound) => [narrow.min, narrow.max].includes(bound) && !narrow.excluded?.includes(bound);
  return (
    wide.kind === narrow.kind &&
    (narrow.isWhole || !wide.isWhole) &&
    wide.min <= narrow.min &&
    wide.max >= narrow.max &&
    !wide.excluded.some(isLeftOut) &&
    (wide.pattern === undefined || wide.pattern === narrow.pattern)
  );
}

const membersOf = (members: Members) =>
  new Map(
    Object.entries(members).map(([key, shape]) => [key.replace(/\?$/, ''), { shape, isOptional: key.endsWith('?') }]),
  );

function memberBreaks(before: Members, after: Members, flow: Flow, path: string): string[] {
  const earlier = membersOf(before);
  const later = membersOf(after);
  const breaks = [];
  for (const [name, was] of earlier) {
    const here = `${path} ${name}`;
    const now = later.get(name);
    // It may be left out, and reads as whatever it was.
    if (now?.isOptional && now.shape === 'any') continue;
    if (!now) breaks.push(`${here}: is gone`);
    else if (flow === 'takes' && was.isOptional && !now.isOptional) breaks.push(`${here}: is now required`);
    else if (flow === 'gives' && !was.isOptional && now.isOptional) breaks.push(`${here}: is now optional`);
    else {
      const opposite = flow === 'takes' ? 'gives' : 'takes';
      breaks.push(...breaksOf(was.shape, now.shape, name === '()' ? opposite : flow, here));
    }
  }
  for (const [name, { isOptional }] of later) {
    if (flow === 'takes' && !isOptional && !earlier.has(name)) breaks.push(`${path} ${name}: is new and required`);
  }
  return breaks;
}

function objectBreaks(earlier: Members[], later: Members[], flow: Flow, path: string): string[] {
  if (earlier.length === 0) return flow === 'gives' && later.length > 0 ? [`${path}: may now be an object`] : [];
  if (later.length === 0) return [`${path}: is no longer an object`];
  // A program that knew one form does not tell forms apart. One that knew several, as of events, passes over a new one.
  if (flow === 'gives' && earlier.length === 1)
    return later.flatMap((now) => memberBreaks(earlier[0], now, flow, path));
  return earlier.flatMap(
    (was) => later.map((now) => memberBreaks(was, now, flow, path)).toSorted((a, b) => a.length - b.length)[0],
  );
}

function plainBreaks(earlier: string[], later: string[], flow: Flow, path: string): string[] {
  const lost = earlier.filter((was) => !later.some((now) => holds(now, was)));
  if (flow === 'takes') return lost.map((was) => `${path}: no longer takes ${was}`);
  const strange = later.filter((now) => !earlier.some((was) => parse(was).kind === parse(now).kind));
  return [
    ...lost.filter((was) => !ABSENT.includes(was)).map((was) => `${path}: is no longer ${was}`),
    ...strange.map((now) => `${path}: may now be ${now}`),
  ];
}

/** A sentence for each way in which `after` fails a program that relies on `before`. */
export function breaksOf(before: Shape, after: Shape, flow: Flow, path: string): string[] {
  const earlier = alternativesOf(before);
  const later = alternativesOf(after);
  const plain = (shapes) => shapes.filter((shape) => typeof shape === 'string');
  const nothingToKeep =
    flow === 'takes'
      ? plain(later).some((now) => ANYTHING.includes(now))
      : plain(earlier).some((was) => was === 'void' || ANYTHING.includes(was));
  if (nothingToKeep) return [];
  return [
    ...objectBreaks(earlier.filter(isMembers), later.filter(isMembers), flow, path),
    ...plainBreaks(plain(earlier), plain(later), flow, path),
  ];
}

/** The parts of a surface, and which way each flows. */
const PARTS = {
  exports: 'gives',
  typesThatProgramsBuild: 'takes',
  methodParameters: 'takes',
  commands: 'takes',
  commandOutput: 'gives',
  routes: 'gives',
  toolParameters: 'takes',
  toolResults: 'gives',
} as const;

export type Surface = Record<keyof typeof PARTS, Members>;

/** Of the parts that `now` has. */
export function surfaceBreaks(released: Surface, now: Partial<Surface>): string[] {
  return Object.entries(now).flatMap(([part, entries]) => {
    // A new method or command is nothing that a program has to pass.
    const known = membersOf(released[part]);
    const kept = Object.entries(entries).filter(([key]) => known.has(key.replace(/\?$/, '')));
    return memberBreaks(released[part], Object.fromEntries(kept), PARTS[part], part);
  });
}
