// Keeps the active model's lens, and sets it to the library as that changes.
import type { Model } from '../../embedding/model-folder.ts';
import type { Store } from '../../library/stores.ts';
import { Calibration, type Survey } from './calibration.ts';
import type { Lens } from './lens.ts';
import type { SearchContext } from '../context.ts';
import { surveyOf } from '../stored-frames.ts';
import { statesItsLevels } from './lens-maker.ts';
import { unpackLens } from './packed-lens.ts';

/** A library is surveyed again once its frames have grown or shrunk by this share. */
const STALE_SHARE = 0.01;

export class Calibrations {
  readonly #context: SearchContext;
  #lens: { key: string; lens: Lens | null } | undefined;
  #surveyed: { uuid: string; version: string; survey: Survey } | undefined;
  #latest: { lens: Lens; survey: Survey; calibration: Calibration } | undefined;

  constructor(context: SearchContext) {
    this.#context = context;
  }

  /** Null where the model's stated levels are to be used. */
  async of(store: Store, model: Model): Promise<Calibration | null> {
    const lens = statesItsLevels(model) ? null : await this.#lensOf(model);
    if (!lens) return null;
    const survey = await this.surveyOf(store);
    if (this.#latest?.lens !== lens || this.#latest.survey !== survey)
      this.#latest = { lens, survey, calibration: new Calibration(lens, survey) };
    return this.#latest.calibration.isUsable ? this.#latest.calibration : null;
  }

  async surveyOf(store: Store): Promise<Survey> {
    const { library } = this.#context;
    const version = library.database.dataVersion;
    const known = this.#surveyed?.uuid === store.uuid ? this.#surveyed : undefined;
    const isFresh = known && (known.version === version || this.#hasAboutAsMany(store, known.survey.total));
    const survey = isFresh ? known.survey : await surveyOf(library, store);
    this.#surveyed = { uuid: store.uuid, version, survey };
    return survey;
  }

  #hasAboutAsMany(store: Store, total: number): boolean {
    const sql = 'select total(frames) from progress where store_id = ?';
    const [frames = 0] = this.#context.library.database.column<number>(sql, store.id);
    return Math.abs(frames - total) <= STALE_SHARE * total;
  }

  async #lensOf(model: Model): Promise<Lens | null> {
    const key = `${model.key} ${model.folder}`;
    if (this.#lens?.key !== key)
      this.#lens = { key, lens: unpackLens(await this.#context.packedLensOf(model), model.dimension) };
    return this.#lens.lens;
  }
}
