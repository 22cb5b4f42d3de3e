// Reads which way up a photo is. FFmpeg's releases disagree on whether to, and for which formats.
import type { Orientation } from '../base/video-info.ts';

const ORIENTATION_TAG = 0x0112;
/** JPEG's APP1 segment, PNG's chunk and WebP's chunk, each followed by a TIFF header. */
const EXIF_START = /(?:Exif\0\0|eXIf|EXIF[^]{4})(?=II\*\0|MM\0\*)/;

function orientationCode(file: Buffer): number {
  const found = EXIF_START.exec(file.toString('latin1'));
  if (!found) return 1;
  const start = found.index + found[0].length;
  const tiff = new DataView(file.buffer, file.byteOffset + start, file.length - start);
  const little = tiff.getUint8(0) === 0x49;
  try {
    const directory = tiff.getUint32(4, little);
    for (let entry = 0; entry < tiff.getUint16(directory, little); entry++) {
      const at = directory + 2 + 12 * entry;
      if (tiff.getUint16(at, little) === ORIENTATION_TAG) return tiff.getUint16(at + 8, little);
    }
  } catch (error) {
    // Metadata that points outside the file says nothing, and the picture may still be good.
    if (!(error instanceof RangeError)) throw error;
  }
  return 1;
}

export function exifOrientation(file: Buffer): Orientation {
  const code = orientationCode(file);
  return { transpose: code >= 5 && code <= 8, flipX: [2, 3, 6, 7].includes(code), flipY: [3, 4, 7, 8].includes(code) };
}
