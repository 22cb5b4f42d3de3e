/** A few things that are costly to make, kept for whoever needs the same again. The oldest is freed to make room. */
export class Pool<Thing extends { free(): void }> {
  readonly #most: number;
  readonly #kept: { key: string; thing: Thing }[] = [];

  constructor(most: number) {
    this.#most = most;
  }

  /** The caller then owns it. */
  take(key: string): Thing | undefined {
    const at = this.#kept.findLastIndex((spare) => spare.key === key);
    return at < 0 ? undefined : this.#kept.splice(at, 1)[0]!.thing;
  }

  keep(key: string, thing: Thing): void {
    this.#kept.push({ key, thing });
    if (this.#kept.length > this.#most) this.#kept.shift()!.thing.free();
  }
}
