// Gathers all that is stated about a video, and settles its facts from that.
import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { originOf } from '../base/errors.ts';
import { describingSidecars } from '../base/sidecar-names.ts';
import type { FactsJob, FoundFacts } from '../library/metadata/facts.ts';
import { chooseDate } from './choose-date.ts';
import { type Clues, combined } from './clues.ts';
import { containerClues } from './container/read.ts';
import { datesInName } from './file-names.ts';
import { placeAt } from './places/gazetteer.ts';
import { sidecarClues } from './sidecars/read.ts';
import { stampAt } from './stamp.ts';

const NOTHING: Clues = { dates: [] };

const parsed = (clues: string | null): Clues => (clues ? (JSON.parse(clues) as Clues) : NOTHING);

/** Lists each folder once, so it serves for one batch of videos. */
export class FactsReader {
  readonly #folders = new Map<string, (videoName: string) => string[]>();
  readonly #isInCloud: (file: Stats) => boolean;
  readonly #onFailure: (path: string, error: unknown) => void;

  /** `onFailure` is told of a file that a parser has failed on. Unless it throws, the video's other files still count. */
  constructor(isInCloud: (file: Stats) => boolean, onFailure: (path: string, error: unknown) => void) {
    this.#onFailure = onFailure;
    this.#isInCloud = isInCloud;
  }

  async read(job: FactsJob): Promise<FoundFacts> {
    let clues = job.clues;
    const files: FoundFacts['files'] = [];
    for (const { path, online, mayDownload, clues: before } of job.files) {
      const own = online && !clues ? await this.#ifAtHand(path, mayDownload === 1, containerClues) : null;
      if (own) clues = JSON.stringify(own);
      const beside = online ? await this.#beside(path) : [null];
      const isWhole = !beside.includes(null);
      const now = JSON.stringify(combined(beside.map((sidecar) => sidecar ?? NOTHING)));
      files.push({ path, reached: isWhole && clues !== null, clues: isWhole ? now : (before ?? now) });
    }
    return { ...settle(job, parsed(clues), combined(files.map((file) => parsed(file.clues)))), clues, files };
  }

  /** Null if the file cannot be read now. One that a cloud holds is left there, unless it is asked for. */
  async #ifAtHand(path: string, mayDownload: boolean, read: (path: string) => Promise<Clues>): Promise<Clues | null> {
    try {
      const found = statSync(path);
      if (!found.isFile()) return NOTHING;
      return this.#isInCloud(found) && !mayDownload ? null : await read(path);
    } catch (error) {
      const { kind, path: about = path } = originOf(error);
      if (kind === 'system' && about !== path) throw error;
      if (kind !== 'system') this.#onFailure(path, error);
      return null;
    }
  }

  /** What each sidecar says, with null for what cannot be read now. */
  async #beside(path: string): Promise<(Clues | null)[]> {
    const folder = dirname(path);
    try {
      if (!this.#folders.has(folder)) this.#folders.set(folder, describingSidecars(readdirSync(folder)));
    } catch {
      return [null];
    }
    const names = this.#folders.get(folder)!(basename(path));
    return Promise.all(names.map((name) => this.#ifAtHand(join(folder, name), false, sidecarClues)));
  }
}

function settle({ probe, files }: FactsJob, own: Clues, beside: Clues): Omit<FoundFacts, 'clues' | 'files'> {
  const { position, camera, offset, seconds } = combined([own, beside]);
  const probed = probe?.shotAt ? stampAt(probe.shotAt) : null;
  const date = chooseDate({
    file: own.dates.length === 0 && probed ? [probed] : own.dates,
    sidecar: beside.dates,
    name: files.flatMap(({ path }) => datesInName(basename(path))),
    // Copying can only make it later.
    modifiedAt: Math.min(...files.map(({ modifiedAt }) => modifiedAt)),
    position,
    offset,
    seconds,
  });
  return { date, position: position ?? null, place: position ? placeAt(position) : null, camera: camera ?? null };
}
