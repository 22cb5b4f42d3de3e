import type { TimedText } from '../../engine/contract/transcript.ts';

/** A line of text, for as long as it stayed on screen. */
export interface Line extends TimedText {
  /** No letter of it was in doubt. */
  sure: boolean;
}
