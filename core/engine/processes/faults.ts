// Tells a failure that one file has caused, which costs that file, from one of the computer, which pauses indexing.
import { basename, dirname } from 'node:path';
import { codeOf, messageOf, originOf, ReelseekError, WorkerError } from '../../base/errors.ts';

const FORESEEN_FOR_A_FILE = ['unreadable', 'declined', 'stalled', 'worker-died'];
/** The computer has run out of something, or a part of Reelseek is missing. Any file would meet these. */
const OF_THE_COMPUTER = /^(ENOSPC|EDQUOT|EFBIG|EROFS|EMFILE|ENFILE|ENOMEM|(ERR_)?MODULE_NOT_FOUND|ERR_DLOPEN_FAILED)$/;
/** SQLite refuses what was found in the file. Its other errors are about the library. */
const REFUSED_VALUE = /constraint failed|cannot store|datatype mismatch|too big/;

/**
 * For a failure met while the video at `path` was read or its findings stored. One that nobody foresaw counts as the
 * file's, as trying that file again would only fail again, and hold up all the others.
 */
export function isFaultOfFile(error: unknown, path: string): boolean {
  const code = codeOf(error) ?? '';
  const origin = originOf(error);
  if (origin.kind === 'foreseen') return FORESEEN_FOR_A_FILE.includes(code);
  if (OF_THE_COMPUTER.test(code)) return false;
  if (code === 'ERR_SQLITE_ERROR') return REFUSED_VALUE.test(messageOf(error));
  if (origin.kind === 'unforeseen') return true;
  // Only workers read footage. The engine's own system errors come from writing the library.
  return error instanceof WorkerError && dirname(origin.path ?? path) === dirname(path);
}

/** Names the file and keeps the stack, but not the message, which might quote what is said or written in the file. */
export function failureToLog(path: string, error: unknown): ReelseekError {
  const message = `Gave up on "${basename(path)}" (${originOf(error).name}).`;
  return new ReelseekError(codeOf(error) ?? 'internal', message, { cause: error });
}
