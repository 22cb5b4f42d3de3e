// The figures in the status that take a pass over every video.
import type { Database } from '../../library/database.ts';
import { finishedCount, strandedVideos } from '../../library/progress.ts';
import { type Store, storeIn } from '../../library/stores.ts';
import { trackTotals } from '../../library/tracks.ts';
import { totalsByState } from '../../library/videos.ts';
import type { Status } from '../contract/status.ts';
import type { IndexedTrackName, TrackStatus } from '../contract/tracks.ts';

export interface Counts {
  library: Omit<Status['library'], 'path'>;
  tracks: TrackStatus[];
  active: Store | undefined;
  change: { pending: Store; done: number; total: number; waitingForOffline: number } | undefined;
}

export function countsOf(database: Database, tracks: { name: IndexedTrackName; on: boolean }[]): Counts {
  const active = storeIn(database, 'active');
  const pending = storeIn(database, 'pending');
  const library = {
    videos: 0,
    states: { queued: 0, indexing: 0, ready: 0, offline: 0, failed: 0 },
    frames: 0,
    seconds: 0,
  };
  for (const { state, videos, frames, seconds } of totalsByState(database)) {
    library.states[state] = videos;
    library.videos += videos;
    library.frames += frames;
    library.seconds += seconds;
  }
  const change = active &&
    pending && {
      pending,
      done: finishedCount(database, pending),
      total: library.videos,
      waitingForOffline: strandedVideos(database, active, pending),
    };
  return {
    library,
    active,
    change,
    tracks: tracks.map((track) => ({ ...track, ...trackTotals(database, track.name) })),
  };
}
