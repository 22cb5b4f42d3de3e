import type { Size } from '../base/picture.ts';

const USUAL_FRAME_PIXELS = 1920 * 1080;

/** A few things that are costly to make, kept for whoever needs the same again. The oldest is freed to make room. */
export class Pool<Thing extends { free(): void }> {
  readonly #most: number;
  readonly #kept: { key: string; thing: Thing; room: number }[] = [];

  constructor(most: number) {
    this.#most = most;
  }

  /** The caller then owns it. */
  take(key: string): Thing | undefined {
    const at = this.#kept.findLastIndex((spare) => spare.key === key);
    return at < 0 ? undefined : this.#kept.splice(at, 1)[0]!.thing;
  }

  /** Frees one that is no longer worth keeping. */
  drop(thing: Thing): void {
    const at = this.#kept.findIndex((spare) => spare.thing === thing);
    if (at >= 0) this.#kept.splice(at, 1)[0]!.thing.free();
  }

  /** A thing that holds frames of `size` takes the room of several if they are large, but the newest always stays. */
  keep(key: string, thing: Thing, size?: Size): void {
    const room = size ? Math.max(1, Math.round((size.width * size.height) / USUAL_FRAME_PIXELS)) : 1;
    this.#kept.push({ key, thing, room });
    while (this.#kept.length > 1 && this.#kept.reduce((sum, spare) => sum + spare.room, 0) > this.#most)
      this.#kept.shift()!.thing.free();
  }
}
