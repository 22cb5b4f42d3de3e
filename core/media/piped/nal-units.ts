// H.264 and HEVC packets are made of NAL units. Here they are told apart, and prepared for a decoder that is fed
// packets out of their context and must give each picture back at once.
import { declined } from '../unreadable.ts';

const START_CODE = Buffer.of(0, 0, 1);
const H264 = { idr: 5, sei: 6, sps: 7, pps: 8, endOfSequence: 10 };
const HEVC = {
  lastNonReference: 14,
  firstKeyframe: 16,
  lastKeyframe: 21,
  vps: 32,
  sps: 33,
  pps: 34,
  endOfSequence: 36,
};
const RECOVERY_POINT_SEI = 6;

export function hasNalUnits(codec: string): boolean {
  return codec === 'h264' || codec === 'hevc';
}

const typeOf = (codec: string, unit: Buffer): number => (codec === 'h264' ? unit[0]! & 0x1f : (unit[0]! >> 1) & 0x3f);

function isSlice(codec: string, unit: Buffer): boolean {
  const type = typeOf(codec, unit);
  return codec === 'h264' ? type >= 1 && type <= H264.idr : type < HEVC.vps;
}

export function isParameterSet(codec: string, unit: Buffer): boolean {
  return (codec === 'h264' ? [H264.sps, H264.pps] : [HEVC.vps, HEVC.sps, HEVC.pps]).includes(typeOf(codec, unit));
}

function splitAtStartCodes(bytes: Buffer): Buffer[] {
  const units: Buffer[] = [];
  for (let at = bytes.indexOf(START_CODE); at >= 0;) {
    const start = at + START_CODE.length;
    at = bytes.indexOf(START_CODE, start);
    units.push(bytes.subarray(start, at < 0 ? bytes.length : at));
  }
  return units;
}

/** Reads units that each follow their length, until `count` are found or the bytes end. Tells where it stopped. */
function splitByLengths(
  bytes: Buffer,
  from: number,
  lengthBytes: number,
  count = Infinity,
): { units: Buffer[]; end: number } {
  const units: Buffer[] = [];
  let end = from;
  while (units.length < count && end < bytes.length) {
    const start = end + lengthBytes;
    end = start + bytes.readUIntBE(end, lengthBytes);
    if (end > bytes.length) throw declined('a packet is cut short');
    units.push(bytes.subarray(start, end));
  }
  return { units, end };
}

/** `configuration` is as in a `PacketTable`. */
export function unitsIn(codec: string, packet: Buffer, configuration: Buffer | undefined): Buffer[] {
  const lengthBytes = configuration && 1 + (configuration.readUInt8(codec === 'h264' ? 4 : 21) & 3);
  const units = lengthBytes ? splitByLengths(packet, 0, lengthBytes).units : splitAtStartCodes(packet);
  return units.filter((unit) => unit.length > 0);
}

/** The parameter sets in `avcC` or `hvcC`: ISO/IEC 14496-15, sections 5.3.3 and 8.3.3. */
export function configuredUnits(codec: string, configuration: Buffer): Buffer[] {
  if (codec === 'h264') {
    const { units, end } = splitByLengths(configuration, 6, 2, configuration.readUInt8(5) & 0x1f);
    return [...units, ...splitByLengths(configuration, end + 1, 2, configuration.readUInt8(end)).units];
  }
  const all: Buffer[] = [];
  for (let lists = configuration.readUInt8(22), at = 23; lists > 0; lists--) {
    const { units, end } = splitByLengths(configuration, at + 3, 2, configuration.readUInt16BE(at + 1));
    all.push(...units);
    at = end;
  }
  return all;
}

/** Whether a frame's first bytes bring the parameters of a sequence, as a keyframe's do in a transport stream. */
export function startsSequence(codec: string, head: Buffer): boolean {
  const wanted = codec === 'h264' ? H264.sps : HEVC.vps;
  return splitAtStartCodes(head).some((unit) => typeOf(codec, unit) === wanted);
}

/** Whether other frames may be built from this one, by the rule of FFmpeg's `-skip_frame noref`. */
export function isReference(codec: string, units: readonly Buffer[]): boolean {
  const slice = units.find((unit) => isSlice(codec, unit));
  if (!slice) return false;
  if (codec === 'h264') return slice[0]! >> 5 !== 0;
  return typeOf(codec, slice) > HEVC.lastNonReference || typeOf(codec, slice) % 2 === 1;
}

/** `resets` makes a decoder forget all earlier frames. H.264's recovery point stands alone too, but does not. */
export function kindOfKeyframe(codec: string, units: readonly Buffer[]): 'resets' | 'recovery-point' | null {
  const [first, last] = codec === 'h264' ? [H264.idr, H264.idr] : [HEVC.firstKeyframe, HEVC.lastKeyframe];
  if (units.some((unit) => typeOf(codec, unit) >= first && typeOf(codec, unit) <= last)) return 'resets';
  const recovers = (unit: Buffer): boolean => typeOf(codec, unit) === H264.sei && hasRecoveryPoint(unit);
  return codec === 'h264' && units.some(recovers) ? 'recovery-point' : null;
}

/** A unit's bytes as text, without the 3s that keep it from holding a start code. */
const unescaped = (unit: Buffer): string => unit.toString('latin1').replaceAll('\0\0\x03', '\0\0');

// oxlint-disable-next-line no-control-regex -- these are bytes
const escaped = (text: string): Buffer => Buffer.from(text.replaceAll(/\0\0(?=[\0-\x03])/g, '\0\0\x03'), 'latin1');

/** Each message is a type, a size in which 255 means that more follows, and its content. */
function hasRecoveryPoint(sei: Buffer): boolean {
  const bytes = Buffer.from(unescaped(sei), 'latin1');
  for (let at = 1; at + 1 < bytes.length;) {
    if (bytes[at++] === RECOVERY_POINT_SEI) return true;
    let size = 0;
    do size += bytes[at] ?? 0;
    while (bytes[at++] === 255);
    at += size;
  }
  return false;
}

/** An HEVC sequence's parameters (ITU-T H.265, 7.3.2.2), changed to say that no picture waits to be put in order. */
function withoutReordering(sps: Buffer): Buffer {
  let bits = Array.from(Buffer.from(unescaped(sps), 'latin1'), (byte) => byte.toString(2).padStart(8, '0')).join('');
  let at = 0;
  const take = (count: number): number => parseInt(bits.slice(at, (at += count)), 2);
  const takeGolomb = (): number => {
    if (!bits.includes('1', at)) throw declined('its parameters are cut short');
    return take(2 * (bits.indexOf('1', at) - at) + 1) - 1;
  };
  const skipGolombs = (count: number): void => void Array.from({ length: count }, takeGolomb);
  const [PROFILE_BITS, LEVEL_BITS] = [88, 8];

  take(16 + 4); // The unit's header, and the number of its video parameter set.
  const subLayers = take(3);
  take(1 + PROFILE_BITS + LEVEL_BITS);
  const stated = Array.from({ length: subLayers }, () => take(1) * PROFILE_BITS + take(1) * LEVEL_BITS);
  if (subLayers > 0) take(2 * (8 - subLayers));
  stated.forEach(take);
  skipGolombs(1); // Its own number.
  if (takeGolomb() === 3) take(1); // 4:4:4 may have separate planes.
  skipGolombs(2); // The size.
  if (take(1)) skipGolombs(4); // The crop.
  skipGolombs(3); // Two bit depths, and the length of the picture order count.
  for (let layers = take(1) ? subLayers + 1 : 1; layers > 0; layers--) {
    skipGolombs(1); // The size of the buffer.
    const start = at;
    skipGolombs(1); // The number of pictures to reorder, which becomes 0: a single 1.
    bits = `${bits.slice(0, start)}1${bits.slice(at)}`;
    at = start + 1;
    skipGolombs(1); // The latency.
  }
  const bytes = bits
    .replace(/0+$/, '')
    .match(/.{1,8}/g)!
    .map((byte) => parseInt(byte.padEnd(8, '0'), 2));
  return escaped(Buffer.from(bytes).toString('latin1'));
}

const withStartCodes = (units: readonly Buffer[]): Buffer[] => units.flatMap((unit) => [START_CODE, unit]);

/**
 * The packets, each in pieces, that make FFmpeg decode a frame and give it back at once. Its H.264 decoder lets a waiting
 * picture go when a packet holds only the end of a sequence. Its HEVC decoder must be told that none ever waits.
 */
export function immediatePackets(codec: string, units: readonly Buffer[], isFirst: boolean): Buffer[][] {
  if (codec === 'h264') return [withStartCodes(units), withStartCodes([Buffer.of(H264.endOfSequence, 0x80)])];
  const inBaseLayer = units.filter((unit) => (unit.readUInt16BE(0) & 0x1f8) === 0);
  const changed = inBaseLayer.map((unit) => (typeOf(codec, unit) === HEVC.sps ? withoutReordering(unit) : unit));
  return [withStartCodes(isFirst ? [Buffer.of(HEVC.endOfSequence << 1, 1), ...changed] : changed)];
}
