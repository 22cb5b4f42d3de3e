import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ReelseekError } from '../../core/base/errors.ts';
import { readNpy } from './npy.ts';
import type { Vectors } from './stream.ts';

/** The vectors of a folder of .npy files, in the natural order of their names (part-2 before part-10). */
export function readStream(folder: string): Vectors {
  const parts: Vectors[] = [];
  let count = 0;
  for (const name of partNames(folder)) {
    const part = readNpy(join(folder, name));
    if (parts[0] && part.dimension !== parts[0].dimension) {
      throw new ReelseekError(
        'vectors-unreadable',
        `"${name}" has ${part.dimension} dimensions and the files before it ${parts[0].dimension}. Keep one stream a folder.`,
      );
    }
    parts.push(part);
    count += part.count;
  }
  if (!parts[0] || count === 0) {
    throw new ReelseekError(
      'stream-missing',
      `There are no vectors in "${folder}". Name a folder of .npy files with --stream.`,
    );
  }
  const { dimension } = parts[0];
  const values = new Float32Array(count * dimension);
  let offset = 0;
  for (const part of parts) {
    values.set(part.values, offset);
    offset += part.values.length;
  }
  return { dimension, count, values };
}

/** Where a folder has part-N.npy files, any other .npy beside them (queries, say) is not part of the stream. */
function partNames(folder: string): string[] {
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  const parts = names.filter((name) => /^part-\d+\.npy$/.test(name));
  const chosen = parts.length > 0 ? parts : names.filter((name) => name.endsWith('.npy'));
  return chosen.toSorted(new Intl.Collator('en', { numeric: true }).compare);
}
