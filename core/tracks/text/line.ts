/** A line of text, for as long as it stayed on screen. */
export interface Line {
  start: number;
  end: number;
  text: string;
  /** No letter of it was in doubt. */
  sure: boolean;
}
