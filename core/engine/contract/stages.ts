// Indexing's stages and time left, in the same words in the app and on the command line.
import { formatDuration } from './format.ts';
import type { IndexingStatus } from './status.ts';
import type { Stage } from './tracks.ts';

export const STAGE_NAMES: Record<Stage, string> = {
  'first-look': 'Taking a first look',
  pictures: 'Indexing pictures',
  speech: 'Listening for speech',
  text: 'Reading on-screen text',
  people: 'Finding people',
};

/** Until this stage ends, and, where others follow for long enough to matter, until all have. */
export function timeLeft({ stageSecondsLeft, secondsLeft }: IndexingStatus): string | null {
  if (secondsLeft === null) return null;
  const stage = formatDuration(stageSecondsLeft ?? secondsLeft);
  const all = formatDuration(secondsLeft);
  return stage === all ? `${all} left` : `${stage} left, ${all} in all`;
}
