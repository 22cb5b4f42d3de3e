import type { Picture } from '../base/picture.ts';
import type { ImageEncoder } from '../embedding/encoders.ts';

export const BATCH = 8;

type Embed = ImageEncoder['embed'];

interface Request {
  pictures: readonly Picture[];
  resolve: (vectors: Float32Array) => void;
  reject: (error: unknown) => void;
}

/** Joins the frames of short clips that are read at the same time, as a model is slower on a few pictures than on many. */
export class Batcher {
  readonly #encoder: Pick<ImageEncoder, 'embed'>;
  readonly #waiting: Request[] = [];
  #readers = 0;

  constructor(encoder: Pick<ImageEncoder, 'embed'>) {
    this.#encoder = encoder;
  }

  /** `read` makes one call of `embed` at a time. It waits until the batch is full, or all other readers wait too. */
  async withReader<Result>(read: (embed: Embed) => Promise<Result>): Promise<Result> {
    this.#readers++;
    try {
      return await read((pictures) => this.#request(pictures));
    } finally {
      this.#readers--;
      this.#runIfDue();
    }
  }

  async #request(pictures: readonly Picture[]): Promise<Float32Array> {
    if (pictures.length === 0) return new Float32Array();
    return new Promise((resolve, reject) => {
      this.#waiting.push({ pictures, resolve, reject });
      this.#runIfDue();
    });
  }

  #runIfDue(): void {
    const pictures = this.#waiting.flatMap((request) => request.pictures);
    if (pictures.length === 0 || (pictures.length < BATCH && this.#waiting.length < this.#readers)) return;
    void this.#run(this.#waiting.splice(0));
  }

  /** Never rejects. A batch that fails is run again a clip at a time, so that only the clip at fault fails. */
  async #run(requests: readonly Request[]): Promise<void> {
    const pictures = requests.flatMap((request) => request.pictures);
    try {
      const vectors = await this.#encoder.embed(pictures);
      const dimension = vectors.length / pictures.length;
      let from = 0;
      for (const request of requests) {
        const to = from + request.pictures.length * dimension;
        request.resolve(vectors.subarray(from, to));
        from = to;
      }
    } catch (error) {
      if (requests.length === 1) requests[0]!.reject(error);
      else for (const request of requests) await this.#run([request]);
    }
  }
}
