// The exports of both entry points, as the compiler reads them from the published declarations.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { API, SignatureKind, SymbolFlags, TypeFlags } from 'typescript/sync';
import { type Members, type Shape, union } from './shape.ts';

/** No call takes these, so they may gain fields. Programs are taken to build every other type. */
const ONLY_GIVEN = [
  ...['Api', 'Engine', 'EngineEvent', 'Reply', 'Results', 'ReelseekError', 'Settings', 'Status', 'Video', 'Transcript'],
  ...['Collection', 'ExportResult', 'ControllerState', 'Moment', 'SearchResult', 'IndexReport'],
  ...['StreamIndex', 'Inserted', 'Audit', 'Calibration', 'TraceSummary'],
];

const PLAIN = {
  any: TypeFlags.Any,
  unknown: TypeFlags.Unknown,
  never: TypeFlags.Never,
  void: TypeFlags.Void,
  undefined: TypeFlags.Undefined,
  null: TypeFlags.Null,
  string: TypeFlags.StringLike,
  number: TypeFlags.NumberLike,
  boolean: TypeFlags.Boolean,
  object: TypeFlags.NonPrimitive,
};

function shapeReader(checker) {
  const known = new Map();

  function shapeOf(type): Shape {
    if (!known.has(type.id)) known.set(type.id, read(type));
    return known.get(type.id);
  }

  function read(type): Shape {
    // A lone number is a constant such as a limit, which may grow.
    if (type.isLiteralType()) return typeof type.value === 'number' ? 'number' : JSON.stringify(type.value);
    const plain = Object.keys(PLAIN).find((name) => type.flags & PLAIN[name]);
    if (plain) return plain;
    if (type.isUnionType()) return unionOf(type.getTypes());
    if (type.isTypeReference() && checker.isArrayLikeType(type)) {
      const items = checker.getTypeArguments(type).map(shapeOf);
      return type.isTupleType() ? Object.fromEntries(items.entries()) : { '[]': items[0] };
    }
    const symbol = type.getSymbol();
    if (symbol?.name === 'Promise') return { await: shapeOf(checker.getTypeArguments(type)[0]) };
    const isGlobal = symbol && checker.resolveName(symbol.name, SymbolFlags.Type)?.id === symbol.id;
    return isGlobal ? symbol.name : objectOf(type);
  }

  function unionOf(types): Shape {
    const isBoolean = types.filter(({ flags }) => flags & TypeFlags.BooleanLiteral).length === 2;
    return union(
      types.map((type) => {
        if (isBoolean && type.flags & TypeFlags.BooleanLiteral) return 'boolean';
        return types.length > 1 && type.isLiteralType() ? JSON.stringify(type.value) : shapeOf(type);
      }),
    );
  }

  function member(name, type, isOptional): [string, Shape] {
    if (!isOptional) return [name, shapeOf(type)];
    const types = type.isUnionType() ? type.getTypes() : [type];
    return [`${name}?`, unionOf(types.filter(({ flags }) => !(flags & TypeFlags.Undefined)))];
  }

  function signatureOf(signature): Members {
    const parameters = signature.getParameters().map((symbol, at) => {
      const isOptional = checker.isOptionalParameter(symbol.valueDeclaration.resolve());
      return member(String(at), checker.getTypeOfSymbol(symbol), isOptional);
    });
    return { '()': Object.fromEntries(parameters), '=>': shapeOf(signature.getReturnType()) };
  }

  function objectOf(type): Shape {
    const calls = checker.getSignaturesOfType(type, SignatureKind.Call);
    if (calls.length > 0) return union(calls.map(signatureOf));
    const members = type
      .getProperties()
      .filter(({ name }) => name !== 'prototype' && !name.includes('#'))
      .map((symbol) => member(symbol.name, checker.getTypeOfSymbol(symbol), symbol.flags & SymbolFlags.Optional));
    const [constructor] = type.getConstructSignatures();
    const values = type.getStringIndexType();
    return {
      ...Object.fromEntries(members),
      ...(constructor && { new: signatureOf(constructor) }),
      ...(values && { '[string]?': shapeOf(values) }),
    };
  }

  return shapeOf;
}

export function readTypes(checkout: string, scratch: string) {
  const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const entries = Object.entries<string>(manifest.exports)
    .filter(([, file]) => file.endsWith('.js'))
    .map(([name, file]) => [`reelseek${name.slice(1)}`, join(checkout, file.replace(/\.js$/, '.d.ts'))]);
  const project = join(scratch, 'tsconfig.json');
  const compilerOptions = { strict: true, module: 'nodenext', lib: ['es2024', 'dom'], types: [] };
  writeFileSync(project, JSON.stringify({ compilerOptions, files: entries.map(([, file]) => file) }));

  const compiler = new API({ cwd: scratch });
  try {
    const { checker } = compiler.createSnapshot({ openProjects: [project] }).getProjects()[0];
    const shapeOf = shapeReader(checker);
    const types = {};
    const values = {};
    const built = {};
    for (const [entry, file] of entries) {
      for (const exported of checker.getExportsOfModule(checker.getSymbolOfSourceFile(file))) {
        const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const name = `${exported.name} of ${entry}`;
        if (symbol.flags & SymbolFlags.Value) values[`value ${name}`] = shapeOf(checker.getTypeOfSymbol(symbol));
        if (!(symbol.flags & SymbolFlags.Type)) continue;
        types[name] = shapeOf(checker.getDeclaredTypeOfSymbol(symbol));
        if (!ONLY_GIVEN.includes(exported.name)) built[name] = types[name];
      }
    }
    // With the small ones first, the record spells each type out under its own name.
    const bySize = Object.entries(types).toSorted(
      ([, a], [, b]) => JSON.stringify(a).length - JSON.stringify(b).length,
    );
    return { exports: { ...Object.fromEntries(bySize), ...values }, typesThatProgramsBuild: built };
  } finally {
    compiler.close();
  }
}
