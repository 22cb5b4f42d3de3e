// Steps over the protobuf fields of an ONNX file without reading what is in them, which is mostly weights.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { messageOf } from '../base/errors.ts';
import { invalidModel } from './invalid-model.ts';

/** A span of the file that holds a message or a string. */
export interface Span {
  start: number;
  end: number;
}

export interface Field extends Span {
  number: number;
  /** Where its tag is, before `start`. */
  tagAt: number;
  /** The value of a varint field. */
  integer: number | null;
}

export const WIRE = { varint: 0, fixed64: 1, delimited: 2, fixed32: 5 };
export const DAMAGED = 'it is cut short, or is not an ONNX model';
const MAX_FIELDS = 500_000;
const MAX_NAME_BYTES = 1024;

/** `read` is given the open file, and the span that is all of it. */
export function readingModel<Result>(path: string, read: (file: number, whole: Span) => Result): Result {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const whole = { start: 0, end: fstatSync(file).size };
    if (textOf(file, whole).startsWith('version https://git-lfs')) {
      throw new Error('it is a Git LFS pointer, which "git lfs pull" replaces with the model');
    }
    return read(file, whole);
  } catch (error) {
    throw invalidModel(path, messageOf(error), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function descend(file: number, message: Span, number: number, ...deeper: number[]): Field | undefined {
  const field = fieldsOf(file, message).find((candidate) => candidate.number === number);
  const [next, ...rest] = deeper;
  return field && next !== undefined ? descend(file, field, next, ...rest) : field;
}

export function fieldsOf(file: number, message: Span | undefined): Field[] {
  const fields: Field[] = [];
  if (!message) return fields;
  for (let position = message.start; position < message.end;) {
    const field = fieldAt(file, position);
    if (field.number === 0 || field.end > message.end || fields.length >= MAX_FIELDS) throw new Error(DAMAGED);
    fields.push(field);
    position = field.end;
  }
  return fields;
}

function fieldAt(file: number, position: number): Field {
  const head = Buffer.alloc(16);
  readSync(file, head, 0, head.length, position);
  let used = 0;
  const varint = (): number => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = head[used++] ?? 0;
      value += (byte % 128) * scale;
      if (byte < 128) return value;
    }
  };
  const tag = varint();
  const field = (length: number, integer: number | null = null): Field => {
    const start = position + used;
    return { number: Math.floor(tag / 8), tagAt: position, start, end: start + length, integer };
  };
  switch (tag % 8) {
    case WIRE.varint:
      return field(0, varint());
    case WIRE.delimited:
      return field(varint());
    case WIRE.fixed64:
      return field(8);
    case WIRE.fixed32:
      return field(4);
    default:
      throw new Error(DAMAGED);
  }
}

export function bytesOf(file: number, { start, end }: Span): Buffer {
  const bytes = Buffer.alloc(end - start);
  readSync(file, bytes, 0, bytes.length, start);
  return bytes;
}

export function textOf(file: number, { start, end }: Span): string {
  return bytesOf(file, { start, end: Math.min(end, start + MAX_NAME_BYTES) }).toString();
}
