// Pictures as a library of videos of one frame each, searched by the product's own code.
import { bestFirst } from '../../core/index/hits.ts';
import { answerFrom } from '../../core/search/answer.ts';
import type { Nearest } from '../../core/search/moments.ts';
import { Calibration, positionsToSurvey } from '../../core/search/relevance/calibration.ts';
import type { Lens } from '../../core/search/relevance/lens.ts';
import { type Direction, scoreOf } from '../../core/search/target.ts';
import type { FrameSource } from '../../core/search/timeline.ts';
import { times } from '../../core/search/vectors.ts';
import type { Prompt } from './sets.ts';

export class PictureLibrary {
  readonly pictures: readonly Float32Array[];
  readonly #calibration: Calibration;

  constructor(lens: Lens, pictures: readonly Float32Array[]) {
    this.pictures = pictures;
    const frames = positionsToSurvey(pictures.length).map((row) => pictures[row]!);
    this.#calibration = new Calibration(lens, { frames, total: pictures.length });
  }

  directionOf({ text, vector }: Prompt): Direction {
    return this.#calibration.toFind(text, vector);
  }

  /** Every row, best first. */
  ranked(vector: Float32Array): { id: number; score: number }[] {
    return Array.from(times(this.pictures, vector), (score, id) => ({ id, score })).sort(bestFirst);
  }

  /** `matches` leaves out the guesses that are offered when nothing reaches the floor. */
  async search(prompt: Prompt, limit = this.pictures.length): Promise<{ matches: number[]; clear: boolean }> {
    const source: FrameSource = {
      videoOf: (row) => row,
      videoIds: () => this.pictures.keys(),
      runsOf: (row) => [{ firstRow: row, times: [0], end: 1 }],
      read: (row) => this.pictures[row]!,
    };
    const nearest: Nearest = (vector, k) => Promise.resolve(this.ranked(vector).slice(0, k));
    const target = { ...this.directionOf(prompt), excluded: [] };
    const { moments, clear } = await answerFrom(source, nearest, [target], limit);
    return { matches: moments.flatMap(({ videoId, score }) => (score >= target.scale.floor ? videoId : [])), clear };
  }

  /** The rows that `-prompt` rules out of any search. */
  excludedBy({ text, vector }: Prompt): number[] {
    const excluded = this.#calibration.toExclude(text, vector);
    const target = { ...excluded, excluded: [excluded] };
    return this.pictures.flatMap((picture, row) => (scoreOf(target, picture, 0) === -Infinity ? row : []));
  }
}
