// Feeds a parser mutations of sound inputs. REELSEEK_TEST_FUZZ multiplies their number, and REELSEEK_TEST_SEED picks others.
import { Script } from 'node:vm';
import fc from 'fast-check';
import { ReelseekError } from '../../core/base/errors.ts';

const SCALE = Number(process.env.REELSEEK_TEST_FUZZ ?? 1);
/** A parser takes milliseconds on the longest input, and one that is quadratic takes minutes. */
const LIMIT_MS = 20_000;
/** Lengths and counts at which arithmetic goes wrong. */
const EDGES = [0, 1, 7, 8, 0x7f, 0x80, 0xff, 0xffff, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff];
const ODD_TEXT = [
  '\0',
  '\n',
  '\r',
  ' ',
  '9',
  '0',
  '-',
  '.',
  ':',
  ',',
  '"',
  '<',
  '{',
  '\\',
  '&#',
  '(',
  '\u0301\u0316',
  'İ',
  '😀',
  'constructor',
  '__proto__',
  '1e999',
];

const splice = (bytes, at, removed, added = Buffer.alloc(0)) =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

function word(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const EDITS = {
  flip: (bytes, at, { length }) => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << (length % 8)))),
  cut: (bytes, at) => bytes.subarray(0, at),
  drop: (bytes, at, { length }) => splice(bytes, at, length),
  noise: (bytes, at, { noise }) => splice(bytes, at, noise.length, noise),
  edgeByte: (bytes, at, { edge }) => splice(bytes, at, 1, Buffer.of(edge)),
  edgeWord: (bytes, at, { edge }) => splice(bytes, at, 4, word(edge)),
  insert: (bytes, at, { piece }) => splice(bytes, at, 0, piece),
  overwrite: (bytes, at, { piece }) => splice(bytes, at, piece.length, piece),
};

/** Repeats a piece until the input is as long as it may be, which is what a slow regular expression needs. */
function stretch(bytes, at, { length, piece, isOwn }, longest) {
  const unit = isOwn && at < bytes.length ? bytes.subarray(at, at + length) : piece;
  const count = Math.floor(Math.max(0, longest - bytes.length) / unit.length);
  return splice(bytes, at, 0, Buffer.alloc(count * unit.length, unit));
}

function inputsFrom(seeds, words, longest) {
  const edit = fc.record({
    kind: fc.constantFrom(...Object.keys(EDITS)),
    where: fc.noBias(fc.nat(2 ** 24)),
    length: fc.integer({ min: 1, max: 40 }),
    noise: fc.uint8Array({ minLength: 1, maxLength: 8 }),
    edge: fc.constantFrom(...EDGES),
    piece: fc.constantFrom(...ODD_TEXT, ...words).map((text) => Buffer.from(text)),
    isOwn: fc.boolean(),
  });
  const lastEdit = fc.oneof({ arbitrary: fc.constant(null), weight: 15 }, { arbitrary: edit, weight: 1 });
  return fc.tuple(fc.nat(seeds.length - 1), fc.array(edit, { maxLength: 6 }), lastEdit).map(([seed, edits, last]) => {
    const placeIn = (bytes, { where }) => where % (bytes.length + 1);
    let bytes = Buffer.from(seeds[seed]);
    for (const one of edits) bytes = EDITS[one.kind](bytes, placeIn(bytes, one), one);
    return last ? stretch(bytes, placeIn(bytes, last), last, longest) : bytes;
  });
}

const call = new Script('work()');

/** Interrupts work that does not end, even inside a regular expression, which a test's own timeout cannot. */
export function promptly(work) {
  globalThis.work = work;
  return call.runInThisContext({ timeout: LIMIT_MS });
}

/** Ours, and not merely a wrapping of a slip in our code. */
const isClear = (error) =>
  error instanceof ReelseekError && !(error.cause instanceof TypeError || error.cause instanceof RangeError);

/** Long runs of one piece are shown by their count. */
const shown = (bytes) =>
  JSON.stringify(
    bytes
      .toString('latin1')
      .replaceAll(/([^]{1,80}?)\1{20,}/g, (all, unit) => `«${unit} × ${all.length / unit.length}»`),
  );

/** `parse` asserts what must hold of its result. It may fail only with a clear error. */
export async function expectSurvives({ seeds, words = [], runs, longest = 2 ** 18 }, parse) {
  for (const seed of seeds) await parse(Buffer.from(seed));
  const property = fc.asyncProperty(inputsFrom(seeds, words, longest), async (bytes) => {
    try {
      await promptly(() => parse(bytes));
    } catch (error) {
      if (!isClear(error)) throw error;
    }
  });
  const outcome = await fc.check(property, { numRuns: Math.ceil(runs * SCALE), endOnFailure: true });
  if (outcome.failed)
    throw new Error(`Input ${outcome.numRuns}, as Latin-1: ${shown(outcome.counterexample[0]).slice(0, 4000)}`, {
      cause: outcome.errorInstance,
    });
}
