// Writes an export's files, under their own names, into a staging folder.
import { mkdtemp, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { cutExactly, cutLosslessly, cutReel } from '../media/cut.ts';
import type { Ffmpeg } from '../media/find.ts';
import { encodePicture, frameAt } from '../media/still.ts';
import { toCsv } from './csv.ts';
import { editOf, isSameRate } from './edit.ts';
import { toEdl } from './edl.ts';
import { toFcpxml } from './fcpxml.ts';
import { toOtio } from './otio.ts';
import { type ExportJob, filesOfExport, stillFormat } from './plan.ts';

type OnSeconds = (seconds: number) => void;

const TIMELINES = { otio: toOtio, fcpxml: toFcpxml, edl: toEdl };

async function renderClips(
  ffmpeg: Ffmpeg,
  { cuts, cut: kind }: ExportJob,
  paths: string[],
  onSeconds: OnSeconds,
): Promise<string[]> {
  let [done, earliest] = [0, 0];
  for (const [index, cut] of cuts.entries()) {
    const options = { onProgress: (seconds: number) => onSeconds(done + Math.min(seconds, cut.end - cut.start)) };
    if (kind === 'exact') await cutExactly(ffmpeg, cut, paths[index]!, options);
    else earliest = Math.max(earliest, cut.start - (await cutLosslessly(ffmpeg, cut, paths[index]!, options)));
    onSeconds((done += cut.end - cut.start));
  }
  return kind === 'exact'
    ? []
    : [`A lossless cut moves back to a keyframe: here by up to ${earliest.toFixed(2)} seconds.`];
}

/** Returns notes for the user. `onProgress` goes from 0 to 1. */
export async function renderExport(
  ffmpeg: Ffmpeg,
  job: ExportJob,
  staging: string,
  onProgress: (share: number) => void,
): Promise<string[]> {
  const { format, cuts } = job;
  const paths = filesOfExport(job).map((path) => join(staging, basename(path)));
  const path = paths[0]!;
  const total = cuts.reduce((sum, { start, end }) => sum + end - start, 0);
  const onSeconds: OnSeconds = (seconds) => onProgress(total > 0 ? Math.min(1, seconds / total) : 1);

  if (format === 'clips') return renderClips(ffmpeg, job, paths, onSeconds);
  if (format === 'reel')
    await cutReel(ffmpeg, cuts, path, await mkdtemp(join(staging, 'parts-')), { onProgress: onSeconds });
  else if (format === 'csv') await writeFile(path, toCsv(cuts));
  else if (format === 'still') {
    const { video, time } = cuts[0]!;
    const { picture } = await frameAt(ffmpeg, video, time, { width: video.width, height: video.height });
    await writeFile(path, await encodePicture(ffmpeg, picture, stillFormat(path) ?? 'png'));
  } else {
    const edit = editOf(job.name, cuts);
    await writeFile(path, TIMELINES[format](edit));
    if (format === 'edl' && edit.sources.some(({ rate }) => !isSameRate(rate, edit.lead.rate))) {
      return [
        'An EDL has one frame rate, so all clips are counted at the first one’s. FCPXML and OpenTimelineIO keep each clip’s own.',
      ];
    }
  }
  return [];
}
