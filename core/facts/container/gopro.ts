// GoPro's own metadata, GPMF: https://github.com/gopro/gpmf-parser
import type { Position } from '../../base/place.ts';
import { cameraOf, type Clues, positionAt } from '../clues.ts';
import { type Box, boxAt, contentOf } from '../../base/mp4-boxes.ts';
import type { ByteSource } from '../../base/byte-source.ts';

/** A receiver may take minutes to find its satellites, so packets are tried from all along the video. */
const PACKETS_TRIED = 8;
const PACKET_BYTES = 65_536;

/** A key is followed by its type, the size of one item, the number of items, and the items. */
function valueOf(gpmf: Buffer, key: string, at = gpmf.indexOf(key)): Buffer {
  if (at < 0 || at + 8 > gpmf.length) return Buffer.alloc(0);
  return gpmf.subarray(at + 8, at + 8 + gpmf.readUInt8(at + 5) * gpmf.readUInt16BE(at + 6));
}

function positionIn(packet: Buffer): Position | undefined {
  // GPS9 carries the quality of its fix in each item. For the older GPS5 it has a key of its own.
  const [newer, older, quality] = [valueOf(packet, 'GPS9'), valueOf(packet, 'GPS5'), valueOf(packet, 'GPSF')];
  const [key, items] = newer.length >= 32 ? ['GPS9', newer] : ['GPS5', older];
  const fix = newer.length >= 32 ? newer.readUInt16BE(30) : quality.length >= 4 ? quality.readUInt32BE(0) : 0;
  const scales = valueOf(packet, 'SCAL', packet.lastIndexOf('SCAL', packet.indexOf(key)));
  if (fix < 2 || items.length < 8 || scales.length < 8) return undefined;
  return positionAt(items.readInt32BE(0) / scales.readInt32BE(0), items.readInt32BE(4) / scales.readInt32BE(4));
}

/** The first position in the track of measurements that runs beside the picture. */
export function trackPosition(source: ByteSource, sampleTable: Box): Position | undefined {
  const wide = boxAt(source, sampleTable, 'co64');
  const starts = contentOf(source, wide ?? boxAt(source, sampleTable, 'stco')).subarray(8);
  const count = Math.floor(starts.length / (wide ? 8 : 4));
  const tries = Math.min(count, PACKETS_TRIED);
  for (let step = 0; step < tries; step++) {
    const chunk = Math.round((step * (count - 1)) / Math.max(1, tries - 1));
    const start = wide ? Number(starts.readBigUInt64BE(8 * chunk)) : starts.readUInt32BE(4 * chunk);
    const position = positionIn(valueOf(source.read(start, PACKET_BYTES), 'DEVC'));
    if (position) return position;
  }
  return undefined;
}

/** Up to the HERO10, a GoPro writes its own clock where UTC belongs. */
export function goProSettings(settings: Buffer): Pick<Clues, 'camera' | 'offset'> & { writesUtc: boolean } {
  const model = valueOf(settings, 'MINF').toString('latin1');
  const zone = valueOf(settings, 'TZON');
  const offset = zone.length === 2 && Math.abs(zone.readInt16BE(0)) <= 14 * 60 ? zone.readInt16BE(0) : undefined;
  return { camera: cameraOf('GoPro', model), offset, writesUtc: offset !== undefined || /HERO1[1-9]/.test(model) };
}
