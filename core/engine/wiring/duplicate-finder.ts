// Finds the copies among indexed videos, in one worker. It embeds nothing, and where nothing is new it starts no process.
import { codeOf } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import { newQueue } from '../../base/queue.ts';
import { inGroups, Slice } from '../../base/slices.ts';
import { addSketch, forgetLookAlike, type LookAlike, lookAlikeById } from '../../duplicates/look-alikes.ts';
import { recordingOf, sampledOf } from '../../duplicates/recording.ts';
import type { Sketch } from '../../duplicates/sketch.ts';
import type { Library } from '../../library/library.ts';
import { groupOf, joinGroups, settleGroup, staleGroups } from '../../library/metadata/duplicate-groups.ts';
import { dropUnusedPlaces } from '../../library/metadata/facts.ts';
import { videoById } from '../../library/videos.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { thumbnailAt } from '../../media/still.ts';
import type { Lookups } from '../lookups/lookups.ts';
import { failureToLog, isFaultOfFile } from '../processes/faults.ts';
import { Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import { locateVideo } from '../scan/presence.ts';
import type { DuplicatesWorker } from '../workers/duplicates.ts';

interface Needs {
  library: Library;
  lookups: Lookups;
  spawn: Spawn;
  signal: AbortSignal;
  ffmpeg: () => Promise<Ffmpeg>;
  onChange: () => void;
}

const IDLE_MS = 5000;
/** Each commit waits for the disk, so sketches are stored together. */
const SKETCHED_AT_ONCE = 64;
/** The work may be done when the video is back, or has become needless. */
const OUT_OF_REACH = ['offline', 'not-found'];

export class DuplicateFinder {
  readonly #needs: Needs;
  readonly #worker: Remote<DuplicatesWorker>;
  readonly #inTurn = newQueue();

  constructor(needs: Needs) {
    this.#needs = needs;
    this.#worker = new Remote(needs.spawn, 'duplicates', { idleMs: IDLE_MS });
  }

  /** Settles when all that is online has been compared, or soon after `mustYield` says so. What is done is kept. */
  catchUp(mustYield = (): boolean => false): Promise<void> {
    const { lookups, signal, onChange } = this.#needs;
    const slice = new Slice();
    const mayGoOn = async (): Promise<boolean> => {
      if (slice.isOver) await slice.next();
      signal.throwIfAborted();
      return !mustYield();
    };
    return this.#inTurn(async () => {
      signal.throwIfAborted();
      await this.settleRemovals();
      if (!(await mayGoOn())) return;
      const unsketched = await lookups.run('videosToSketch');
      for (const videoIds of inGroups(unsketched, SKETCHED_AT_ONCE)) if (await mayGoOn()) await this.#sketch(videoIds);
      if (!(await mayGoOn())) return;
      const pairs = await lookups.run('lookAlikesToCompare');
      for (const id of pairs) if (await mayGoOn()) await this.#compare(id);
      if (unsketched.length + pairs.length > 0) onChange();
    });
  }

  /** Takes back the dates and places that removed videos had lent. */
  async settleRemovals(): Promise<void> {
    const { library, signal, onChange } = this.#needs;
    const { database } = library;
    const groups = staleGroups(database);
    if (groups.length === 0) return;
    await database.writeInSlices(groups, (group) => settleGroup(database, group), signal);
    dropUnusedPlaces(database);
    onChange();
  }

  async close(): Promise<void> {
    await this.#worker.close();
    await this.#inTurn(async () => {});
  }

  async #sketch(videoIds: number[]): Promise<void> {
    const { library, signal } = this.#needs;
    const sketches = new Map<number, Sketch | null>();
    for (const videoId of videoIds) {
      const sketch = await this.#attempt(videoId, () => this.#sketchOf(videoId));
      if (sketch !== undefined) sketches.set(videoId, sketch);
    }
    const { database } = library;
    await database.writeInSlices(sketches, ([videoId, sketch]) => addSketch(database, videoId, sketch), signal);
  }

  /** The file is read only if the cache of thumbnails has been lost. */
  async #sketchOf(videoId: number): Promise<Sketch | undefined> {
    const { library, ffmpeg } = this.#needs;
    const recording = recordingOf(library, videoId);
    if (!recording) return undefined;
    const first = recording.times[0]!;
    const thumbnail =
      recording.thumbnailAt(first) ?? (await thumbnailAt(await ffmpeg(), await locateVideo(library, videoId), first));
    return this.#worker.call('sketch', thumbnail);
  }

  async #compare(id: number): Promise<void> {
    const { library, onChange } = this.#needs;
    const { database } = library;
    const pair = lookAlikeById(database, id);
    if (!pair) return;
    const group = groupOf(database, pair.videoId);
    const isKnown = group !== undefined && group === groupOf(database, pair.otherId);
    const isCopy = isKnown ? false : await this.#attempt(pair.videoId, () => this.#isOneRecording(pair));
    if (isCopy === undefined || !lookAlikeById(database, id)) return;
    database.transaction(() => {
      forgetLookAlike(database, id);
      if (isCopy) joinGroups(database, pair.videoId, pair.otherId);
    });
    if (isCopy) onChange();
  }

  async #isOneRecording({ videoId, otherId, quarters }: LookAlike): Promise<boolean | undefined> {
    const { library, ffmpeg } = this.#needs;
    const a = sampledOf(library, videoId);
    const b = sampledOf(library, otherId);
    if (!a || !b) return undefined;
    a.info = await locateVideo(library, videoId);
    b.info = await locateVideo(library, otherId);
    const task = { ffmpeg: await ffmpeg(), thumbnailsPath: library.thumbnails.path, quarters };
    try {
      return await this.#worker.call('isOneRecording', { ...task, pair: [a, b] });
    } finally {
      // A drive that was pulled out meanwhile gives no verdict: these throw if either is gone.
      await locateVideo(library, videoId);
      await locateVideo(library, otherId);
    }
  }

  /** Undefined if it is to be tried again another time, and null if a file is at fault, which is then taken for no copy. */
  async #attempt<Result>(videoId: number, work: () => Promise<Result>): Promise<Result | null | undefined> {
    const { library, signal } = this.#needs;
    try {
      return await work();
    } catch (error) {
      signal.throwIfAborted();
      const path = videoById(library.database, videoId)?.path;
      if (path === undefined || OUT_OF_REACH.includes(codeOf(error) ?? '')) return undefined;
      if (!isFaultOfFile(error, path)) throw error;
      logFailure('duplicates', failureToLog(path, error));
      return null;
    }
  }
}
