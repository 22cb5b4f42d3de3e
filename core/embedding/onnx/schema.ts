// The part of onnx.proto that Reelseek reads or writes, under the standard's names and numbers. Fields that are not
// listed here pass through decoding and encoding unchanged.
import protobuf, { type Long } from 'protobufjs';

/** Lengths and versions are int64 in the standard. As int32 they have the same encoding, and decode as plain numbers. */
export const MODEL_TYPE = protobuf
  .parse(
    `syntax = "proto2";
    message Model { optional int32 irVersion = 1; optional Graph graph = 7; repeated OperatorSet opsetImport = 8; }
    message OperatorSet { optional string domain = 1; optional int32 version = 2; }
    message Graph {
      repeated Node node = 1; optional string name = 2; repeated Tensor initializer = 5;
      repeated Value input = 11; repeated Value output = 12; repeated Value valueInfo = 13;
    }
    message Node {
      repeated string input = 1; repeated string output = 2; optional string opType = 4;
      repeated Attribute attribute = 5; optional string domain = 7;
    }
    message Attribute {
      optional string name = 1; optional float f = 2; optional int64 i = 3; optional bytes s = 4; optional Tensor t = 5;
      optional Graph g = 6; repeated int64 ints = 8; optional int32 type = 20;
    }
    message Tensor {
      repeated int32 dims = 1; optional int32 dataType = 2; repeated float floatData = 4 [packed = true];
      repeated int64 int64Data = 7 [packed = true]; optional string name = 8; optional bytes rawData = 9;
      repeated Entry externalData = 13; optional int32 dataLocation = 14;
    }
    message Entry { optional string key = 1; optional string value = 2; }
    message Value { optional string name = 1; optional Type type = 2; }
    message Type { optional TensorType tensorType = 1; }
    message TensorType { optional int32 elemType = 1; optional Shape shape = 2; }
    message Shape { repeated Dimension dim = 1; }
    message Dimension { optional int32 dimValue = 1; optional string dimParam = 2; }`,
  )
  .root.resolveAll()
  .lookupType('Model');

export const ELEMENT_TYPES = {
  float32: 1,
  uint8: 2,
  int8: 3,
  int32: 6,
  int64: 7,
  bool: 9,
  float16: 10,
  float64: 11,
} as const;
export type ElementType = keyof typeof ELEMENT_TYPES;
const ATTRIBUTE_TYPES = { float: 1, integer: 2, string: 3, integers: 7 };

export interface OnnxModel {
  irVersion: number;
  graph: Graph;
  opsetImport: { domain: string; version: number }[];
}

export interface Graph {
  name: string;
  node: Node[];
  initializer: Tensor[];
  input: Value[];
  output: Value[];
  /** The declared types of the values between nodes. */
  valueInfo: Value[];
}

export interface Node {
  opType: string;
  domain?: string;
  input: string[];
  output: string[];
  attribute: Attribute[];
}

export interface Attribute {
  name: string;
  type: number;
  f?: number;
  i?: number | Long;
  s?: Uint8Array;
  t?: Tensor | null;
  g?: Graph | null;
  ints?: (number | Long)[];
}

export interface Tensor {
  name: string;
  dims: readonly number[];
  dataType: number;
  rawData: Uint8Array;
  floatData?: number[];
  int64Data?: (number | Long)[];
  externalData?: { key: string; value: string }[];
}

export interface Value {
  name: string;
  type?: { tensorType?: { elemType: number; shape?: { dim: { dimValue?: number; dimParam?: string }[] } } };
}

/** A bare number is an integer. */
export type Attributes = Record<string, number | string | number[] | { float: number }>;
/** A string stands for an axis of any length. */
export type Axes = readonly (number | string)[];

export function decodeModel(bytes: Uint8Array): OnnxModel {
  const reader = Object.assign(protobuf.Reader.create(bytes), { discardUnknown: false });
  return MODEL_TYPE.decode(reader) as unknown as OnnxModel;
}

export function encodeModel(model: OnnxModel): Uint8Array {
  return MODEL_TYPE.encode(model).finish();
}

export function newNode(opType: string, input: readonly string[], output: string[], attributes: Attributes = {}): Node {
  const attribute = Object.entries(attributes).map(([name, value]): Attribute => {
    if (typeof value === 'number') return { name, type: ATTRIBUTE_TYPES.integer, i: value };
    if (typeof value === 'string') return { name, type: ATTRIBUTE_TYPES.string, s: Buffer.from(value) };
    if (Array.isArray(value)) return { name, type: ATTRIBUTE_TYPES.integers, ints: value };
    return { name, type: ATTRIBUTE_TYPES.float, f: value.float };
  });
  return { opType, input: [...input], output, attribute };
}

export function newTensor(name: string, type: ElementType, data: ArrayBufferView, dims: readonly number[]): Tensor {
  const rawData = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return { name, dims, dataType: ELEMENT_TYPES[type], rawData };
}

/** Without `axes`, its shape is left open. */
export function newValue(name: string, type: ElementType, axes?: Axes): Value {
  const dim = axes?.map((axis) => (typeof axis === 'string' ? { dimParam: axis } : { dimValue: axis }));
  return { name, type: { tensorType: { elemType: ELEMENT_TYPES[type], shape: dim && { dim } } } };
}
