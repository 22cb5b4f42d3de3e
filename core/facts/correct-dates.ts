// Sets, shifts and resets the dates of videos, all or none.
import { basename } from 'node:path';
import { ReelseekError } from '../base/errors.ts';
import { hasTime, shifted, wallMilliseconds } from '../base/shot-date.ts';
import { mapInSlices } from '../base/slices.ts';
import { makeChange } from '../library/changes.ts';
import type { Library } from '../library/library.ts';
import { DATE_CORRECTION, type NewDate } from '../library/metadata/date-corrections.ts';
import { notInLibrary, videoById, type VideoRecord } from '../library/videos.ts';
import type { DateChange } from '../engine/contract/facts.ts';

/** A day alone keeps the time of day, unless that was only a guess. */
function setTo(time: string, { local, dateSource }: VideoRecord): string {
  if (hasTime(time)) return `${time}:00`.slice(0, 19);
  return dateSource === 'modified' ? time : time + local.slice(10);
}

function timeFor(video: VideoRecord, change: Exclude<DateChange, { reset: true }>, first: VideoRecord): string {
  if ('set' in change) return setTo(change.set, video);
  if ('moveFirstTo' in change && video === first) return setTo(change.moveFirstTo, video);
  const target = (time: string): string => (hasTime(time) ? setTo(time, first) : time + first.local.slice(10));
  const shift =
    'shift' in change
      ? change.shift
      : { seconds: (wallMilliseconds(target(change.moveFirstTo)) - wallMilliseconds(first.local)) / 1000 };
  const moved = shifted(video.local, shift);
  if (moved) return moved;
  throw new ReelseekError(
    'invalid',
    `That would move "${basename(video.path)}" off the calendar, so no date was changed. Give a smaller shift.`,
  );
}

export async function correctDates(
  library: Library,
  videoIds: readonly number[],
  change: DateChange,
  signal: AbortSignal,
): Promise<number> {
  let first: VideoRecord | undefined;
  const correctionOf = (videoId: number): NewDate => {
    const video = videoById(library.database, videoId);
    if (!video) throw notInLibrary();
    first ??= video;
    const correction = 'reset' in change ? null : { local: timeFor(video, change, first), offset: video.offset };
    return { videoId, correction };
  };
  const dates = await mapInSlices(new Set(videoIds), correctionOf, { signal });
  await makeChange(library, DATE_CORRECTION, dates, { signal });
  return dates.length;
}
