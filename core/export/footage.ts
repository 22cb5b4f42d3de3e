// Looks at each source afresh, once for an export. A library stores one sound track, and a timecode without its rate.
import { utimes } from 'node:fs/promises';
import type { OpenCut } from '../media/cutting/cut.ts';
import type { Ffmpeg } from '../media/find.ts';
import { listStreams, type Streams } from '../media/streams.ts';
import type { ExportJob, JobCut } from './plan.ts';
import { dateAt, metadataOf } from './metadata.ts';

export interface Footage {
  /** Fails with the code `unreadable`. */
  open: (cut: JobCut) => Promise<OpenCut>;
  /** What each source holds, by its path, leaving out those that cannot be read now. */
  readable: () => Promise<Map<string, Streams>>;
}

/** A timeline can have a thousand sources, and each takes a run of ffprobe. */
const READERS = 4;

export function footageOf(ffmpeg: Ffmpeg, { cuts, keepPlace }: ExportJob): Footage {
  const listings = new Map<string, Promise<Streams>>();
  const streamsOf = (path: string): Promise<Streams> => {
    if (!listings.has(path)) listings.set(path, listStreams(ffmpeg, path));
    return listings.get(path)!;
  };
  return {
    async open(cut) {
      const streams = await streamsOf(cut.video.path);
      return { ...cut, streams, metadataAt: (time, rate) => metadataOf(cut, streams, time, rate, keepPlace) };
    },
    async readable() {
      const found = new Map<string, Streams>();
      const waiting = new Set(cuts.map(({ video }) => video.path)).values();
      const work = async (): Promise<void> => {
        for (const path of waiting) {
          const streams = await streamsOf(path).catch(() => null);
          if (streams) found.set(path, streams);
        }
      };
      await Promise.all(Array.from({ length: READERS }, work));
      return found;
    },
  };
}

/** A source that is dated only by when it was last changed passes that on in the same way. */
export async function passOnFileTime(cut: JobCut, time: number, path: string): Promise<void> {
  const date = dateAt(cut, time);
  // Some shares refuse this, and the clip is no worse for it.
  if (cut.shot?.isFileTime && date !== null) await utimes(path, new Date(), new Date(date)).catch(() => {});
}
