// The most memory that reading every track takes, on a short recording and on a long one of the same kind.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { indexedTrackSchema } from '../../core/engine/contract/tracks.ts';
import { type Ffmpeg, findFfmpeg } from '../../core/media/find.ts';
import { inScratchFolder } from '../cache.ts';
import { childrenOf, commandOf, residentBytes } from '../processes.ts';
import { withApi } from './library.ts';
import { convert, writeRecordings } from './recordings.ts';

const MINUTES = [5, 40];
const WATCH_MS = 200;
/** A picture that changes every ten seconds, so that text and faces are looked for too. */
const PICTURE = 'testsrc2=s=640x360:r=0.1,fps=2';

async function writeLongVideo(ffmpeg: Ffmpeg, speech: string, minutes: number, path: string): Promise<void> {
  const inputs = ['-f', 'lavfi', '-i', PICTURE, '-stream_loop', '-1', '-i', speech, '-map', '0:v', '-map', '1:a'];
  const codecs = ['-c:v', 'libx264', '-preset', 'ultrafast', '-g', '2', '-c:a', 'copy'];
  await convert(ffmpeg, [...inputs, ...codecs, '-t', String(60 * minutes), path]);
}

async function peakMegabytes(library: string, video: string): Promise<Record<'largestWorker' | 'engine', number>> {
  const peak = { largestWorker: 0, engine: 0 };
  const watch = setInterval(() => {
    const workers = childrenOf(process.pid).filter((pid) => commandOf(pid).includes('reelseek-tracks'));
    peak.largestWorker = Math.max(peak.largestWorker, ...workers.map((pid) => residentBytes([pid]) / 1e6));
    peak.engine = Math.max(peak.engine, residentBytes([process.pid]) / 1e6);
  }, WATCH_MS);
  const indexing = withApi(library, (api) => api.index({ paths: [video], with: indexedTrackSchema.options }));
  await indexing.finally(() => clearInterval(watch));
  return peak;
}

export function measureMemory(data: string): Promise<object> {
  return inScratchFolder(async (scratch) => {
    const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
    await mkdir(join(scratch, 'spoken'));
    const [first] = await writeRecordings(ffmpeg, join(data, 'speech'), join(scratch, 'spoken'));
    const figures: Record<string, object> = {};
    for (const minutes of MINUTES) {
      const video = join(scratch, `${minutes}.mp4`);
      await writeLongVideo(ffmpeg, first!.video, minutes, video);
      figures[`${minutes} minutes`] = await peakMegabytes(join(scratch, `${minutes}-library`), video);
    }
    return figures;
  });
}
