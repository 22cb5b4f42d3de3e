import { stringify } from 'csv-stringify/sync';
import type { Cut } from '../media/cut.ts';
import { editOf } from './edit.ts';
import { formatTimecode } from './timecode.ts';

export interface ScoredCut extends Cut {
  /** The frame that stands for it. */
  time: number;
  score?: number;
}

/** RFC 4180, with a byte-order mark so that Excel reads it as UTF-8. Text that a spreadsheet would run gets a `'` before it. */
export function toCsv(cuts: readonly ScoredCut[]): string {
  const rounded = (value: number): number => Number(value.toFixed(4));
  const rows = editOf('', cuts).clips.map(({ source, sourceIn, sourceFrames }, index) => {
    const { start, end, time, score } = cuts[index]!;
    return {
      name: source.name,
      path: source.video.path,
      start: rounded(start),
      end: rounded(end),
      time: rounded(time),
      score: score === undefined ? '' : rounded(score),
      timecode_in: formatTimecode(sourceIn, source.rate, source.dropFrame),
      timecode_out: formatTimecode(sourceIn + sourceFrames, source.rate, source.dropFrame),
      frame_rate: rounded(source.rate[0] / source.rate[1]),
    };
  });
  // Where the list separator is a semicolon or a tab, a name that holds one must be quoted too.
  const quoted_match = /[;\t\r\n]/;
  return stringify(rows, { header: true, bom: true, escape_formulas: true, record_delimiter: 'windows', quoted_match });
}
