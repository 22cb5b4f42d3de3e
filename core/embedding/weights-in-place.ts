// Reads an ONNX file's graph and steps over its large weights, each of which becomes a reference to "external data" in
// that same file. That takes milliseconds. It also spares ONNX Runtime, which maps external weights, two copies of them.
import { closeSync, fstatSync, openSync, readSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import protobuf, { type Type } from 'protobufjs';
import { messageOf } from '../base/errors.ts';
import { invalidModel } from './invalid-model.ts';
import { decodeModel, MODEL_TYPE, type OnnxModel } from './onnx/schema.ts';

export interface LightGraph {
  graph: Buffer;
  /** Where the file with the weights is. */
  folder: string;
}

export const DAMAGED = 'it is cut short, or is not an ONNX model';
const GIT_LFS_POINTER = Buffer.from('version https://git-lfs');
/** Smaller weights stay in the graph, as shapes must be worked out from some of them. */
const LARGE_BYTES = 2 ** 18;
const MAX_FIELDS = 500_000;
/** A tag and a varint at their longest. */
const FIELD_HEAD_BYTES = 15;
const LENGTH_DELIMITED = 2;
const EXTERNAL_LOCATION = 1;

type ReadBytes = (start: number, end: number) => Buffer;

/** The message of `type` between two positions, with its large weights named as lying in the file `location`. */
function lighten(read: ReadBytes, location: string, type: Type, start: number, end: number): Buffer {
  if (end - start < LARGE_BYTES) return read(start, end);
  const parts: Uint8Array[] = [];
  const references: Uint8Array[] = [];
  let copiedTo = start;
  for (let position = start, fields = 0; position < end; fields++) {
    const head = protobuf.Reader.create(read(position, position + FIELD_HEAD_BYTES));
    const tag = head.uint32();
    const [field, wireType] = [type.fieldsById[tag >>> 3], tag & 7];
    let length = 0;
    if (wireType === LENGTH_DELIMITED) length = head.uint32();
    else head.skipType(wireType);
    const offset = position + head.pos;
    if (offset + length > end || fields >= MAX_FIELDS) throw new Error(DAMAGED);
    // Packed floats are laid out just as raw data is.
    const isWeights = field?.name === 'rawData' || field?.name === 'floatData';
    if (length >= LARGE_BYTES && (isWeights || field?.resolvedType)) {
      parts.push(read(copiedTo, position));
      copiedTo = offset + length;
      if (isWeights) {
        const entries = Object.entries({ location, offset, length });
        const externalData = entries.map(([key, value]) => ({ key, value: String(value) }));
        references.push(type.encode({ externalData, dataLocation: EXTERNAL_LOCATION }).finish());
      } else {
        const inner = lighten(read, location, field.resolvedType as Type, offset, offset + length);
        parts.push(protobuf.Writer.create().uint32(tag).bytes(inner).finish());
      }
    }
    position = offset + length;
  }
  // Of two values for a field the later one counts, so the references go last.
  return Buffer.concat([...parts, read(copiedTo, end), ...references]);
}

/** `folder` is what the paths of the model's external data start from. */
export function readLightModel(path: string): LightGraph & { model: OnnxModel; fileBytes: number } {
  let file: number | undefined;
  try {
    // ONNX Runtime refuses a link that leads out of the folder, which is how the hub's cache holds its files.
    const realPath = realpathSync(path);
    file = openSync(realPath, 'r');
    const read: ReadBytes = (start, end) => {
      const bytes = Buffer.alloc(end - start);
      readSync(file!, bytes, 0, bytes.length, start);
      return bytes;
    };
    if (read(0, GIT_LFS_POINTER.length).equals(GIT_LFS_POINTER)) {
      throw new Error('it is a Git LFS pointer, which "git lfs pull" replaces with the model');
    }
    const fileBytes = fstatSync(file).size;
    try {
      const graph = lighten(read, basename(realPath), MODEL_TYPE, 0, fileBytes);
      return { graph, model: decodeModel(graph), folder: dirname(realPath), fileBytes };
    } catch (cause) {
      throw new Error(DAMAGED, { cause });
    }
  } catch (error) {
    throw invalidModel(path, messageOf(error), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Null if the file has no large weights inside it. */
export function withWeightsInPlace(path: string): LightGraph | null {
  const { graph, folder, fileBytes } = readLightModel(path);
  return graph.length < fileBytes ? { graph, folder } : null;
}
