// What the library has stored of a video, as far as that helps to compare it with another.
import type { VideoInfo } from '../base/video-info.ts';
import type { Library } from '../library/library.ts';
import { isComplete, progressOf } from '../library/progress.ts';
import { spansOf } from '../library/spans.ts';
import type { Thumbnails } from '../library/thumbnails.ts';
import { infoOf } from '../library/videos.ts';

/** The part that the catalogue holds. It can cross to another process. */
export interface Sampled {
  videoId: number;
  info: VideoInfo;
  /** Of its stored frames, in order. Where the picture stands still, they are far apart. */
  times: number[];
  /** How far apart they are where it moves. */
  step: number;
  /** Whether all of it has been indexed. */
  isWhole: boolean;
}

export interface Recording extends Sampled {
  /** Not every frame has one. */
  thumbnailAt: (time: number) => Uint8Array | undefined;
}

/** Thumbnails are stored by the millisecond. */
const TIME_TOLERANCE = 0.001;

export function sampledOf({ database, stores }: Library, videoId: number): Sampled | undefined {
  const info = infoOf(database, videoId);
  const store = stores.find((store) => progressOf(database, store, videoId).frames > 0);
  if (!info || !store) return undefined;
  const progress = progressOf(database, store, videoId);
  const times = new Set(spansOf(database, store, videoId).flatMap((span) => [...span.times]));
  return {
    videoId,
    info,
    times: [...times].toSorted((a, b) => a - b),
    step: 1 / progress.rate!,
    isWhole: isComplete(progress),
  };
}

export function withThumbnails(sampled: Sampled, thumbnails: Thumbnails): Recording {
  return {
    ...sampled,
    thumbnailAt(time) {
      const closest = thumbnails.closest(sampled.videoId, time);
      return closest && Math.abs(closest.time - time) <= TIME_TOLERANCE ? closest.jpeg : undefined;
    },
  };
}

export function recordingOf(library: Library, videoId: number): Recording | undefined {
  const sampled = sampledOf(library, videoId);
  return sampled && withThumbnails(sampled, library.thumbnails);
}
