import { Remote } from '../processes/remote.ts';
import type { Spawn } from '../processes/spawn.ts';
import type { IngestWorker } from '../workers/ingest.ts';
import type { TrackWorker } from '../workers/tracks.ts';

/** Pictures come first. The other tracks wait for them, and have workers of their own so that they never hold one up. */
export type Tier = 'pictures' | 'tracks';

/** Workers keep their models loaded this long after their last work. */
const LINGER_MS = 60_000;

/** A worker has up to this many brief steps at once. Their frames share batches, and it need not wait for the library. */
const MOST_BRIEF_STEPS = 4;

/** One core's worth of indexing. A worker's process starts with its first call, and ends when it has long been idle. */
export class Lane {
  readonly pictures: Remote<IngestWorker>;
  readonly tracks: Remote<TrackWorker>;
  /** The steps that are under way. */
  readonly running: Record<Tier, Set<Promise<void>>> = { pictures: new Set(), tracks: new Set() };
  /** Those of them that no further step may join. */
  readonly long = new Set<Promise<void>>();
  threads = 1;

  constructor(spawn: Spawn) {
    this.pictures = new Remote(spawn, 'ingest', { idleMs: LINGER_MS });
    this.tracks = new Remote(spawn, 'tracks', { idleMs: LINGER_MS });
  }

  get busy(): boolean {
    return this.running.pictures.size + this.running.tracks.size > 0;
  }

  /** Whether it can take another step beside those of a tier that it has. */
  canShare(tier: Tier): boolean {
    const steps = [...this.running[tier]];
    return tier === 'pictures' && steps.length < MOST_BRIEF_STEPS && !steps.some((step) => this.long.has(step));
  }

  /** Ends the pictures' worker if it is idle. Its next call starts another. */
  releasePictures(): void {
    if (this.running.pictures.size === 0) void this.pictures.stop();
  }

  async close(): Promise<void> {
    await Promise.all([this.pictures.close(), this.tracks.close(), ...this.running.pictures, ...this.running.tracks]);
  }
}
