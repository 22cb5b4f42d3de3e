// Knows a file by its content, for the price of reading a megabyte. Libraries store these, so the recipe is fixed.
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';

const BLOCKS = 16;
const BLOCK_BYTES = 65_536;

/**
 * The size, and a hash of evenly spread blocks that include the first and the last. A small file is hashed whole.
 * With `upTo`, it is the fingerprint that the file had at that length, if it has only grown since.
 */
export async function fingerprint(path: string, upTo = Infinity): Promise<string> {
  const file = await open(path);
  try {
    const size = Math.min(upTo, (await file.stat()).size);
    // Empty files have nothing in common but their emptiness, and each deserves its own line in the report.
    if (size === 0) return standInFingerprint(path);
    const hash = createHash('sha256');
    const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    const step = Math.max(BLOCK_BYTES, (size - BLOCK_BYTES) / (BLOCKS - 1));
    for (let block = 0; block < BLOCKS && block * step < size; block++) {
      const start = Math.round(block * step);
      const { bytesRead } = await file.read(buffer, 0, Math.min(BLOCK_BYTES, size - start), start);
      hash.update(buffer.subarray(0, bytesRead));
    }
    return `${size}-${hash.digest('hex').slice(0, 32)}`;
  } finally {
    await file.close();
  }
}

/** For a file whose content cannot be read. */
export function standInFingerprint(path: string): string {
  return `unread-${createHash('sha256').update(path).digest('hex').slice(0, 32)}`;
}
