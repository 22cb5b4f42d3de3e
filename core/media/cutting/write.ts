import { ReelseekError } from '../../base/errors.ts';
import { fileUrl, preamble } from '../arguments.ts';
import type { Ffmpeg } from '../find.ts';
import { progressReader, run } from '../process.ts';

/** Told the seconds of output written so far. */
export type OnSeconds = (seconds: number) => void;

/** The message is a cause, such as "the disk is full". Whoever catches it names the clip. */
export class CutFailure extends ReelseekError {
  /** No other container or method would do better. */
  readonly isFinal: boolean;

  constructor(cause: string, isFinal = false) {
    super('export-failed', cause);
    this.isFinal = isFinal;
  }
}

export async function write(ffmpeg: Ffmpeg, args: string[], path: string, onSeconds?: OnSeconds): Promise<void> {
  const command = [...preamble('error'), '-progress', 'pipe:2', ...args, '-y', fileUrl(path)];
  const { ok, errors } = await run(ffmpeg.path, command, {
    stallSeconds: 5 * ffmpeg.stallSeconds,
    onLine: onSeconds && progressReader(onSeconds),
  });
  // Older builds exit with 0 when the disk fills.
  if (errors.some((error) => error.includes('No space left'))) throw new CutFailure('the disk is full', true);
  if (!ok) throw new CutFailure(`FFmpeg could not write it (${errors.slice(0, 2).join(' ')})`);
}
