// What an export is, and which files it will write.
import { extname, join, parse } from 'node:path';
import { losslessContainer } from '../media/cut.ts';
import type { ScoredCut } from './csv.ts';

export interface ExportJob {
  format: 'still' | 'clips' | 'reel' | 'otio' | 'fcpxml' | 'edl' | 'csv';
  cut: 'lossless' | 'exact';
  name: string;
  cuts: ScoredCut[];
  /** A folder for `clips`, else a file. */
  destination: string;
}

/** With a number, a time and an extension, that is within every file system's 255 bytes. */
const STEM_CHARACTERS = 50;

function clipName({ video, start }: ScoredCut, number: string, cut: ExportJob['cut']): string {
  const stem = Array.from(parse(video.path).name.replaceAll(/[\p{Cc}<>:"/\\|?*]/gu, '_'))
    .slice(0, STEM_CHARACTERS)
    .join('');
  const at = `${Math.floor(start / 60)}m${String(Math.floor(start % 60)).padStart(2, '0')}s`;
  return `${number} ${stem} ${at}${cut === 'lossless' ? losslessContainer(video)[1] : '.mp4'}`;
}

export function filesOfExport({ format, cut, cuts, destination }: ExportJob): string[] {
  if (format !== 'clips') return [destination];
  const digits = Math.max(2, String(cuts.length).length);
  return cuts.map((one, index) => join(destination, clipName(one, String(index + 1).padStart(digits, '0'), cut)));
}

export function stillFormat(path: string): 'png' | 'jpeg' | undefined {
  return ({ '.png': 'png', '.jpg': 'jpeg', '.jpeg': 'jpeg' } as const)[extname(path).toLowerCase()];
}

/** Timelines only point at the footage, so they can be written while it is offline. */
export function readsFootage({ format }: Pick<ExportJob, 'format'>): boolean {
  return format === 'still' || format === 'clips' || format === 'reel';
}
