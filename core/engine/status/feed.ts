import { type Throttled, throttled } from '../../base/throttle.ts';
import type { Status } from '../contract/status.ts';
import { indexingStatus, type Needs, type StoredStatus, storedStatus } from './read.ts';

interface Sources {
  parts: () => Needs;
  download: () => Status['download'];
  isWanted: () => boolean;
  emit: (status: Status) => void;
}

const EVENT_MS = 200;
/** Counting a large library keeps a core busy, so the feed rests this many times as long as it took, up to a limit. */
const REST = { times: 10, mostMs: 2000 };

/** Sends the status a few times a second while it changes, and counts the catalogue again only when that has changed. */
export class StatusFeed {
  readonly #sources: Sources;
  readonly #send: Throttled;
  #revision = 0;
  #restsUntil = 0;
  #stored: Promise<StoredStatus> | undefined;

  constructor(sources: Sources) {
    this.#sources = sources;
    this.#send = throttled(() => void this.#sendIfRested(), EVENT_MS);
  }

  changed(stored: boolean): void {
    if (stored) [this.#revision, this.#stored] = [this.#revision + 1, undefined];
    if (this.#sources.isWanted()) this.#send.request();
  }

  async read(): Promise<Status> {
    const parts = this.#sources.parts();
    const live = { indexing: indexingStatus(parts), download: this.#sources.download(), revision: this.#revision };
    // A reader is not told when the writer changes something.
    if (parts.library.access === 'read') this.#stored = undefined;
    return { ...(await (this.#stored ??= storedStatus(parts))), ...live };
  }

  close(): void {
    this.#send.cancel();
  }

  async #sendIfRested(): Promise<void> {
    const began = performance.now();
    if (began < this.#restsUntil) return this.#send.request();
    this.#restsUntil = Infinity;
    // A library that is being closed has no status to send.
    const status = await this.read().catch(() => null);
    this.#restsUntil = performance.now() + Math.min(REST.mostMs, REST.times * (performance.now() - began));
    if (status) this.#sources.emit(status);
  }
}
