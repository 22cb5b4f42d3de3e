import type { Clues } from '../clues.ts';
import { withFile } from '../../base/byte-source.ts';
import { readTags } from './media-info.ts';
import { movieClues } from './movie.ts';

/** A smaller file is no video, and MediaInfo would try each of its formats on it. */
const SMALLEST_BYTES = 128;

/** What a video says about itself. It fails only if the file cannot be read: one that makes no sense says nothing. */
export function containerClues(path: string): Promise<Clues> {
  return withFile(path, async (source) =>
    source.size < SMALLEST_BYTES ? { dates: [] } : ((await movieClues(source)) ?? readTags(source)),
  );
}
