// One open library with everything that works on it, and the wiring between those parts.
import { ReelseekError } from '../base/errors.ts';
import { type Throttled, throttled } from '../base/throttle.ts';
import type { Device } from '../embedding/gpu.ts';
import type { Library } from '../library/library.ts';
import { hasUnfinishedVideos, strandedVideos } from '../library/progress.ts';
import { listRoots } from '../library/roots.ts';
import { dropSpansIn } from '../library/spans.ts';
import { deleteRetired, promotePending, type Store } from '../library/stores.ts';
import { type Ffmpeg, findFfmpeg } from '../media/find.ts';
import type { EngineEvent } from './contract/api.ts';
import type { Settings } from './contract/settings.ts';
import { FactsPass } from './facts/facts-pass.ts';
import { Graph } from './graph/graph.ts';
import type { Pass } from './ingest/pass.ts';
import { picturePasses } from './ingest/picture-pass.ts';
import { coresFor, type Power } from './ingest/resources.ts';
import { Scheduler } from './ingest/scheduler.ts';
import { Tracks } from './ingest/tracks.ts';
import { tierOf } from './ingest/work-queue.ts';
import { Lookups } from './lookups/lookups.ts';
import { Remote } from './processes/remote.ts';
import type { Spawn } from './processes/spawn.ts';
import { Safeguard } from './safeguard.ts';
import { Scanner } from './scan/scanner.ts';
import { Watcher } from './scan/watcher.ts';
import { storeModels } from './store-models.ts';
import type { QueryWorker } from './workers/query.ts';

/** What a workspace needs from the engine around it. */
export interface Host {
  spawn: Spawn;
  /** Whether to watch the roots, and to take up unfinished work unasked. */
  background: boolean;
  /** How long the workers that answer searches stay when nothing asks them. */
  idleMs: number;
  power: Power;
  settings: () => Settings;
  emit: (event: EngineEvent) => void;
  /** `stored` is true when the library has changed, and false for progress alone. */
  onChange: (stored: boolean) => void;
}

const MOST_INDEX_THREADS = 8;
/** The graph takes new rows in batches. A search does not wait for this, as it brings the graph up to date itself. */
const FOLLOW_MS = 1000;
const SAVE_MS = 30_000;
const SETTLE_MS = 10_000;

export class Workspace {
  readonly host: Host;
  readonly library: Library;
  readonly graph: Graph;
  readonly scheduler: Scheduler;
  readonly scanner: Scanner;
  readonly facts: FactsPass;
  readonly tracks: Tracks;
  readonly safeguard: Safeguard;
  readonly lookups: Lookups;
  readonly queries: Remote<QueryWorker>;
  readonly modelOf = storeModels();
  /** What frames were last embedded on. */
  device: Device | null = null;
  readonly #closing = new AbortController();
  readonly #watcher: Watcher | null;
  readonly #follow: Throttled;
  readonly #save: Throttled;
  readonly #settle: Throttled;
  readonly #background = new Set<Promise<unknown>>();
  #ffmpeg: Promise<Ffmpeg> | undefined;

  constructor(host: Host, library: Library) {
    const { spawn, settings } = host;
    this.host = host;
    this.library = library;
    this.lookups = new Lookups(library, spawn, host.idleMs);
    this.safeguard = new Safeguard(library, this.lookups, spawn);
    this.queries = new Remote(spawn, 'query', { idleMs: host.idleMs });
    this.graph = new Graph({
      library,
      spawn,
      threads: () => Math.min(MOST_INDEX_THREADS, coresFor(settings().cpuShare)),
      idleMs: host.idleMs,
      onController: (controller) => host.emit({ type: 'controller', controller }),
      onDamage: (store, rows) => this.#mend(store, rows),
    });
    const ffmpeg = (): Promise<Ffmpeg> => this.ffmpeg();
    this.facts = new FactsPass({
      library,
      lookups: this.lookups,
      spawn,
      onChange: (videoIds) => {
        // The queue goes by date.
        if (host.background) this.enqueue(videoIds);
        host.onChange(true);
      },
      onError: (error) => this.scheduler.pauseFor(error),
    });
    this.scanner = new Scanner({
      library,
      ffmpeg,
      onSidecars: (videoId, names) => {
        this.tracks.onSidecars(videoId, names);
        this.facts.invalidate(videoId);
      },
      onMarks: (videoId) => {
        this.tracks.readPersonalAgain(videoId);
        this.enqueue([videoId]);
      },
      onChange: (stored) => {
        if (stored) {
          this.graph.forgetRemoved();
          this.facts.wake();
        }
        host.onChange(stored);
      },
    });
    const pictures = picturePasses({
      library,
      settings,
      ffmpeg,
      modelOf: this.modelOf,
      onDevice: (device) => (this.device = device),
    });
    this.tracks = new Tracks(library, ffmpeg, (pass, videoId) => this.scheduler.drop(pass, videoId));
    this.scheduler = new Scheduler({
      library,
      passes: [...pictures, ...this.tracks.passes],
      spawn,
      settings,
      power: () => host.power,
      onChange: (stored) => (stored ? this.#afterSpan(stored) : host.onChange(false)),
      onStale: (path) => this.#rescan([path]),
      onDrained: (pass) => this.#afterPass(pass),
    });
    this.#follow = this.#upkeep(() => this.graph.follow(), FOLLOW_MS);
    this.#save = this.#upkeep(() => this.graph.save(), SAVE_MS);
    this.#settle = this.#upkeep(() => this.settleTracks(), SETTLE_MS);
    const roots = (): string[] => listRoots(library.database).map(({ path }) => path);
    this.#watcher = host.background
      ? new Watcher(roots, library.folder, (paths) => this.scanInBackground(paths))
      : null;
  }

  /** Aborts when the workspace closes. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  /** Catches up on what changed while the app was closed, and gets ready for the first search. */
  start(): void {
    if (!this.host.background) return;
    this.facts.wake();
    this.scanInBackground(listRoots(this.library.database).map(({ path }) => path));
    this.graph.follow();
    // Rows that had to be replayed are saved well before their worker can end for being idle.
    if (this.library.access === 'write') this.#save.request();
    this.#warmUp();
  }

  ffmpeg(): Promise<Ffmpeg> {
    this.#ffmpeg ??= findFfmpeg(process.env.REELSEEK_FFMPEG || this.host.settings().ffmpeg);
    this.#ffmpeg.catch(() => (this.#ffmpeg = undefined));
    return this.#ffmpeg;
  }

  /** Queues those of these videos that have work left, or all such videos. */
  enqueue(videoIds?: readonly number[], rate?: number): void {
    if (!this.signal.aborted) this.scheduler.enqueue(videoIds, rate);
  }

  scanInBackground(paths: readonly string[]): void {
    void this.#watcher?.refresh();
    this.#inBackground(
      this.#rescan(paths)
        .then(() => this.enqueue())
        .then(() => this.scanner.settleSuccessions())
        .then(() => this.switchModelIfReady())
        .then(() => this.settleTracks()),
    );
  }

  /** The old model answers until the new one has all the footage. Offline videos are waited for unless `force` is set. */
  async switchModelIfReady(force = false): Promise<void> {
    const { database, active, pending } = this.library;
    if (!active || !pending || this.signal.aborted || hasUnfinishedVideos(database, pending)) return;
    if (!force && strandedVideos(database, active, pending) > 0) return;
    promotePending(database);
    this.host.onChange(true);
    // Before the backup, which would otherwise copy it.
    await deleteRetired(database, this.signal);
    await this.afterNewRows();
    this.#warmUp();
  }

  /** Settles when the scans and the indexing that have been started are done. */
  async finishWork(): Promise<void> {
    await Promise.all(this.#background);
    await this.scheduler.drained();
    if (this.library.access === 'write' && !this.signal.aborted) await this.facts.catchUp();
  }

  async settleTracks(): Promise<void> {
    if (this.signal.aborted) return;
    await this.tracks.settle(this.signal);
    this.host.onChange(true);
  }

  /** Call when the active store has been replaced or renumbered. */
  async afterNewRows(): Promise<void> {
    await this.graph.release();
    if (!this.signal.aborted) await this.safeguard.followStores();
    this.library.sweep();
    this.graph.follow();
    this.host.onChange(true);
  }

  async close(): Promise<void> {
    this.#closing.abort(new ReelseekError('cancelled', 'The library was closed before that was finished.'));
    for (const timer of [this.#follow, this.#save, this.#settle]) timer.cancel();
    await Promise.all([this.#watcher?.close(), this.scanner.close(), this.scheduler.clear(), this.queries.close()]);
    await Promise.all([this.tracks.close(), this.facts.close(), this.graph.cancelRebuild()]);
    if (this.library.access === 'write' && this.graph.inUse) await this.graph.save();
    await this.graph.close();
    await this.safeguard.close();
    await this.lookups.close();
    await this.library.close();
  }

  /** Work on a timer has no caller to hear of its failure, so that pauses indexing. */
  #upkeep(work: () => Promise<void> | void, milliseconds: number): Throttled {
    const attempt = async (): Promise<void> => work();
    return throttled(() => this.#inBackground(attempt()), milliseconds);
  }

  #inBackground(work: Promise<void>): void {
    const tracked = work
      .catch((error: unknown) => this.signal.aborted || this.scheduler.pauseFor(error))
      .finally(() => this.#background.delete(tracked));
    this.#background.add(tracked);
  }

  async #rescan(paths: readonly string[]): Promise<void> {
    const { unsettled } = await this.scanner.scan(paths, {
      patient: this.host.background,
      onVideos: (ids) => this.enqueue(ids),
    });
    this.#watcher?.lookAgain(unsettled);
  }

  #afterSpan(pass: Pass): void {
    (tierOf(pass) === 'pictures' ? this.#follow : this.#settle).request();
    this.host.onChange(true);
  }

  async #afterPass(pass: Pass): Promise<void> {
    if (tierOf(pass) === 'tracks') return this.settleTracks();
    this.#save.request();
    this.facts.wake();
    await this.scanner.settleSuccessions();
    return this.switchModelIfReady();
  }

  /** A model that cannot be loaded is reported by the first search. */
  #warmUp(): void {
    const { active } = this.library;
    if (active && this.host.background)
      this.modelOf(active)
        .then((model) => this.queries.call('load', model))
        .catch(() => {});
  }

  /** Rows that fail their checksum are embedded again. */
  #mend(store: Store, rows: readonly number[]): void {
    if (this.library.access === 'read' || this.signal.aborted || this.library.active?.uuid !== store.uuid) return;
    try {
      const videoIds = dropSpansIn(
        this.library.database,
        store,
        rows.map((row) => [row, row + 1]),
      );
      this.graph.forgetRemoved();
      if (this.host.background) this.enqueue(videoIds);
      this.host.onChange(true);
    } catch (error) {
      this.scheduler.pauseFor(error);
    }
  }
}
