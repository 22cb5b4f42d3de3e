// Indexing's stages and time left, in the same words in the app and on the command line.
import { formatDuration } from './format.ts';
import type { IndexingStatus } from './status.ts';
import { indexingOf, isIndexed, type Stage } from './tracks.ts';

const PICTURE_ACTIVITIES = {
  'first-look': { full: 'Taking a first look', brief: 'First look' },
  pictures: { full: 'Indexing pictures', brief: 'Indexing' },
};

export function activityOf(stage: Stage): { full: string; brief: string } {
  return isIndexed(stage) ? indexingOf(stage).activity : PICTURE_ACTIVITIES[stage];
}

/** Until this stage ends, and, where others follow for long enough to matter, until all have. */
export function timeLeft({ stageSecondsLeft, secondsLeft }: IndexingStatus): string | null {
  if (secondsLeft === null) return null;
  const stage = formatDuration(stageSecondsLeft ?? secondsLeft);
  const all = formatDuration(secondsLeft);
  return stage === all ? `${all} left` : `${stage} left, ${all} in all`;
}

export const QUANTISING = 'Making a faster model for this computer, once';
