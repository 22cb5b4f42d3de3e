// ONNX Runtime copies a model's weights twice before it lays them out for its kernels, and that is most of the time and
// memory that loading takes. Weights that a graph calls "external" it maps instead. So this gives it the graph alone,
// with each large weight named as external data that lies in the model's own file.
import { realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { bytesOf, descend, type Field, fieldsOf, readingModel, type Span, WIRE } from './protobuf-fields.ts';

export interface LightGraph {
  graph: Buffer;
  /** Where the file with the weights is. */
  folder: string;
}

/** Field numbers from onnx.proto. */
const FIELD = { graph: 7, initializer: 5, rawData: 9, externalData: 13, dataLocation: 14, key: 1, value: 2 };
const EXTERNAL = 1;
/** Smaller weights stay in the graph, as shapes must be worked out from some of them. */
const LARGE_BYTES = 2 ** 18;

function varint(value: number): Buffer {
  const bytes: number[] = [];
  for (; value >= 128; value = Math.floor(value / 128)) bytes.push(128 + (value % 128));
  return Buffer.from([...bytes, value]);
}

function delimited(number: number, content: Buffer): Buffer {
  return Buffer.concat([varint(8 * number + WIRE.delimited), varint(content.length), content]);
}

function reference(location: string, { start, end }: Span): Buffer {
  const entries = Object.entries({ location, offset: start, length: end - start }).map(([key, value]) => {
    const pair = [delimited(FIELD.key, Buffer.from(key)), delimited(FIELD.value, Buffer.from(String(value)))];
    return delimited(FIELD.externalData, Buffer.concat(pair));
  });
  return Buffer.concat([...entries, varint(8 * FIELD.dataLocation + WIRE.varint), varint(EXTERNAL)]);
}

/** A message as it is, but for the fields with this number. */
function rewritten(file: number, message: Span, number: number, replace: (field: Field) => Buffer): Buffer {
  const parts: Buffer[] = [];
  let copied = message.start;
  for (const field of fieldsOf(file, message)) {
    if (field.number !== number) continue;
    parts.push(bytesOf(file, { start: copied, end: field.tagAt }), replace(field));
    copied = field.end;
  }
  return Buffer.concat([...parts, bytesOf(file, { start: copied, end: message.end })]);
}

/** Null if the file has no large weights inside it. */
export function withWeightsInPlace(path: string): LightGraph | null {
  return readingModel(path, (file, whole) => {
    // ONNX Runtime refuses a link that leads out of the folder, which is how the hub's cache holds its files.
    const realPath = realpathSync(path);
    let moved = 0;
    const lightTensor = (tensor: Field): Buffer => {
      const data = tensor.end - tensor.start >= LARGE_BYTES && descend(file, tensor, FIELD.rawData);
      if (!data) return bytesOf(file, tensor);
      moved++;
      // The last word on where the data is counts, so the reference goes last.
      const rest = rewritten(file, tensor, FIELD.rawData, () => Buffer.alloc(0));
      return Buffer.concat([rest, reference(basename(realPath), data)]);
    };
    const lightGraph = (graph: Field): Buffer =>
      rewritten(file, graph, FIELD.initializer, (tensor) => delimited(FIELD.initializer, lightTensor(tensor)));
    const graph = rewritten(file, whole, FIELD.graph, (field) => delimited(FIELD.graph, lightGraph(field)));
    return moved > 0 ? { graph, folder: dirname(realPath) } : null;
  });
}
