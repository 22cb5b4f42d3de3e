// Which of a span's samples are embedded: those that show something new, and that no other span has stored.
import type { Picture } from '../base/picture.ts';
import { changeDetector } from '../media/change.ts';
import { TOLERANCE } from '../media/decode.ts';

export class FrameSelection {
  readonly #stored: readonly number[];
  readonly #isNew = changeDetector();
  #latest: number;
  #isMoving: boolean;

  /** `stored` are the times of the frames that other spans have in and around this one, in order. */
  constructor(start: number, stored: readonly number[]) {
    this.#stored = stored;
    this.#latest = start - 2 * TOLERANCE;
    this.#isMoving = stored.length > 1;
  }

  /** In a still scene, the next samples are compared with a stored frame. In a moving one, it need not be decoded. */
  needs(time: number): boolean {
    return !(this.#isMoving && this.#isStored(time));
  }

  /** Takes the samples in order of time. */
  judge(time: number, picture: Picture): 'stored' | 'new' | 'unchanged' {
    // A stored frame stands until the next. If it has gone by unseen, this one may differ from it.
    const followsUnseen = this.#stored.some((at) => at > this.#latest + TOLERANCE && at < time - TOLERANCE);
    this.#latest = time;
    const isNew = this.#isNew(picture);
    if (this.#isStored(time)) return 'stored';
    this.#isMoving = isNew;
    return isNew || followsUnseen ? 'new' : 'unchanged';
  }

  #isStored(time: number): boolean {
    return this.#stored.some((at) => Math.abs(at - time) <= TOLERANCE);
  }
}
