// A live transcode breaks off when its connection drops, FFmpeg is ended or the computer sleeps. The player starts another.

/** The wait before each attempt at one point of the video: long enough in all for a drive to wake or a connection to return. */
const WAITS_MS = [0, 1000, 3000, 8000];
/** Having played this many seconds, a transcode has worked, and the attempts are counted afresh. */
const PROGRESS_SECONDS = 0.5;
const CHECK_MS = 1000;
const SILENCE_MS = 10_000;

export class Recovery {
  #failedAt = -Infinity;
  #attempts = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Calls `restart` soon. False if it has been tried often enough at this `time`. */
  retry(time: number, restart: () => void): boolean {
    if (time > this.#failedAt + PROGRESS_SECONDS) this.#attempts = 0;
    this.#failedAt = time;
    const wait = WAITS_MS[this.#attempts++];
    clearTimeout(this.#timer);
    if (wait !== undefined) this.#timer = setTimeout(restart, wait);
    return wait !== undefined;
  }

  reset(): void {
    clearTimeout(this.#timer);
    this.#attempts = 0;
  }
}

/**
 * Calls `onLost` when a playing video has neither moved nor received data for a while. That is timed by the calendar,
 * which goes on during sleep. Returns a function that ends the watch.
 */
export function watchForLoss(player: HTMLVideoElement, onLost: () => void): () => void {
  const stop = new AbortController();
  let aliveAt = Date.now();
  for (const sign of ['timeupdate', 'progress'])
    player.addEventListener(sign, () => (aliveAt = Date.now()), { signal: stop.signal });
  const timer = setInterval(() => Date.now() - aliveAt > SILENCE_MS && onLost(), CHECK_MS);
  return () => {
    stop.abort();
    clearInterval(timer);
  };
}
