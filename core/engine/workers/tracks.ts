// Reads speech, text and people. It is apart from the pictures' worker, so that new footage never waits for it.
import { constants } from 'node:os';
import { TRACKS } from '../../tracks/registry.ts';
import type { Reader, ReadTask } from '../../tracks/track.ts';
import type { IndexedTrackName } from '../contract/tracks.ts';
import { keepLatest } from '../processes/keep-latest.ts';
import { lowerPriority } from '../processes/priority.ts';
import { serve } from '../processes/serve.ts';

const latestReader = keepLatest<Reader<unknown>>();

const readerOf = (name: IndexedTrackName): Promise<Reader<unknown>> => latestReader(name, () => TRACKS[name].open());

const methods = {
  load: async (name: IndexedTrackName): Promise<void> => {
    await readerOf(name);
  },
  read: async ({ name, task }: { name: IndexedTrackName; task: ReadTask }, tell: (time: number) => void) =>
    (await readerOf(name)).read(task, tell),
};

export type TrackWorker = typeof methods;

lowerPriority(constants.priority.PRIORITY_BELOW_NORMAL);
serve(methods, { isPrivate: true });
