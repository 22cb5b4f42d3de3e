// Makes a model's eight-bit tower, and judges it against float32 on this computer. For worker processes alone.
import { writeFileAtomically } from '../../base/atomic-file.ts';
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Picture } from '../../base/picture.ts';
import { encoderOn, picturesPerRun } from '../encoders.ts';
import type { Model } from '../model-folder.ts';
import { encodeModel, type OnnxModel } from '../onnx/schema.ts';
import { type LightModel, readSubgraph, selfContained } from '../onnx/subgraph.ts';
import { openSession } from '../session.ts';
import { CARD_COLOURS, testCard } from '../test-cards.ts';
import { type Agreement, agreementOf, cosinesBetween, meets, REQUIRED } from './agreement.ts';
import { type MeasuredVerdict, saveVerdict, towerPathIn, type Verdict } from './cache.ts';
import { calibrate, type LayerGroup, quantiseGroup } from './calibrate.ts';
import { type QuantisedGroup, withEightBitLayers } from './rewrite.ts';
import { withClassTokenAlone, withPatchesAsLinearLayer } from './shortcuts.ts';

export interface TowerTask {
  model: Model;
  /** Real frames, of the model's shape. */
  pictures: Picture[];
  /** Where the tower and the verdict are saved. */
  folder: string;
  /** How many times as fast as float32 it must be. */
  minSpeedup?: number;
}

/** Less than this could be the timing's noise. */
const MIN_SPEEDUP = 1.1;
const RETIMINGS = 2;
/** Stricter than what is required, so that a tower is not withdrawn by the first frames that are a little harder. */
const COMFORTABLE: Agreement = { mean: 0.9993, least: 0.9965 };
/** The same function, but for the order of its sums. */
const IDENTICAL: Agreement = { mean: 0.99999, least: 0.9999 };
/** With more of its weights than this left in float32, a tower would gain too little. */
const MAX_FLOAT_SHARE = 0.6;
/** Each layer is tried alone on this many of the pictures that agree least. */
const PICTURES_TO_RANK_BY = 2;
const OUT_OF_MEMORY = /bad.alloc|failed to allocate|allocation failed|ENOMEM/i;
/** How far each step takes the progress. Most towers need only the first two. */
const PROGRESS = { calibrated: 0.3, smoothed: 0.6, rotated: 0.75, ranked: 0.95 };

interface Run {
  vectors: Float32Array;
  /** The time of a picture in the quickest batch, which was the least disturbed. */
  microseconds: number;
}

interface Trial {
  groups: QuantisedGroup[];
  cosines: number[];
  speedup: number;
}

async function run(model: Model, graph: LightModel | undefined, pictures: Picture[]): Promise<Run> {
  const session = await openSession(
    { ...model.image, graph },
    { dimension: model.dimension, threads: 1, provider: 'cpu' },
  );
  const encoder = encoderOn(session, model, 'cpu');
  const vectors = new Float32Array(pictures.length * model.dimension);
  let microseconds = Infinity;
  try {
    for (let start = 0; start < pictures.length; start += picturesPerRun(model)) {
      const batch = pictures.slice(start, start + picturesPerRun(model));
      const [cpuBefore, began] = [process.cpuUsage(), performance.now()];
      vectors.set(await encoder.embed(batch), start * model.dimension);
      const { user, system } = process.cpuUsage(cpuBefore);
      // The clock also counts other programs, and the processor time counts the garbage collector's threads.
      const taken = Math.min(1000 * (performance.now() - began), user + system || Infinity);
      microseconds = Math.min(microseconds, taken / batch.length);
    }
    return { vectors, microseconds };
  } finally {
    await encoder.close();
  }
}

const weightsIn = (groups: readonly QuantisedGroup[]): number =>
  groups.flatMap(({ layers }) => layers).reduce((sum, { levels }) => sum + levels.length, 0);

/** Tries eight-bit forms of one tower on the same pictures. */
class Judge {
  readonly #task: TowerTask;
  readonly #tower: LightModel;
  readonly #reference: Run;

  constructor(task: TowerTask, tower: LightModel, reference: Run) {
    this.#task = task;
    this.#tower = tower;
    this.#reference = reference;
  }

  graphWith(groups: readonly QuantisedGroup[]): LightModel {
    return { ...this.#tower, model: withEightBitLayers(this.#tower.model, groups) };
  }

  async try(groups: QuantisedGroup[]): Promise<Trial> {
    const { model, pictures, minSpeedup = MIN_SPEEDUP } = this.#task;
    const graph = this.graphWith(groups);
    const { vectors, microseconds } = await run(model, graph, pictures);
    let speedup = this.#reference.microseconds / microseconds;
    // A verdict lasts, so it must not rest on a moment when the computer was busy.
    for (let again = 0; again < RETIMINGS && speedup < minSpeedup; again++) {
      const batch = pictures.slice(0, picturesPerRun(model));
      speedup = (await run(model, undefined, batch)).microseconds / (await run(model, graph, batch)).microseconds;
    }
    return { groups, cosines: cosinesBetween(vectors, this.#reference.vectors, model.dimension), speedup };
  }

  /** The error that each group causes when it alone is quantised, worst first. */
  async rank(
    { groups, cosines }: Trial,
    onShare: (share: number) => void,
  ): Promise<{ group: QuantisedGroup; error: number }[]> {
    const { model, pictures } = this.#task;
    const { dimension } = model;
    const hardest = [...cosines.keys()].sort((a, b) => cosines[a]! - cosines[b]!).slice(0, PICTURES_TO_RANK_BY);
    const expected = Float32Array.from(
      hardest.flatMap((row) => [...this.#reference.vectors.subarray(row * dimension, (row + 1) * dimension)]),
    );
    const ranked = [];
    for (const group of groups) {
      const { vectors } = await run(
        model,
        this.graphWith([group]),
        hardest.map((row) => pictures[row]!),
      );
      ranked.push({ group, error: Math.max(0, 1 - agreementOf(cosinesBetween(vectors, expected, dimension)).mean) });
      onShare(ranked.length / groups.length);
    }
    return ranked.sort((a, b) => b.error - a.error);
  }
}

/** Small errors add up, so each round takes out layers until the rest should cause what is allowed, and then tries that. */
async function withoutWorstLayers(judge: Judge, whole: Trial, onShare: (share: number) => void): Promise<Trial> {
  const kept = await judge.rank(whole, onShare);
  const keptError = (): number => kept.reduce((sum, { error }) => sum + error, 0);
  const canSpareWorst = (): boolean =>
    weightsIn(kept.slice(1).map(({ group }) => group)) >= (1 - MAX_FLOAT_SHARE) * weightsIn(whole.groups);
  let trial = whole;
  while (!meets(trial.cosines, COMFORTABLE) && canSpareWorst()) {
    const { mean, least } = agreementOf(trial.cosines);
    const excess = Math.max((1 - mean) / (1 - COMFORTABLE.mean), (1 - least) / (1 - COMFORTABLE.least));
    // An error too large to add up says little about the others, so they get a trial once it has gone.
    const allowed = Math.max(keptError() / excess, Math.min(keptError() / 2, 1 - COMFORTABLE.mean));
    do kept.shift();
    while (keptError() > allowed && canSpareWorst());
    trial = await judge.try(kept.map(({ group }) => group));
  }
  return trial;
}

/** Calibrates on half of the pictures, so that the rest are new to the tower, and on cards for colours that they may lack. */
async function calibrated(
  { model, pictures }: TowerTask,
  reference: Run,
): Promise<{ tower: LightModel; groups: LayerGroup[] }> {
  const original = readSubgraph(model.image);
  const cards = Object.values(CARD_COLOURS).map((colour) => testCard(model.shape, colour));
  const sample = [...pictures.slice(0, Math.ceil(pictures.length / 2)), ...cards];
  const expected = reference.vectors.subarray(0, (sample.length - cards.length) * model.dimension);
  const patched = withPatchesAsLinearLayer(original.model, model.shape);
  for (const graph of new Set<OnnxModel>([withClassTokenAlone(patched), patched])) {
    const tower = { ...original, model: graph };
    // A shortcut that has misread the graph fails, or gives other vectors.
    const result = await calibrate(tower, model, sample).catch(() => null);
    if (result && meets(cosinesBetween(expected, result.vectors, model.dimension), IDENTICAL))
      return { tower, groups: result.groups };
  }
  return { tower: original, groups: (await calibrate(original, model, sample)).groups };
}

/** From the quickest form to the most careful: smoothed, then rotated too, then with the worst layers in float32. */
async function bestTower(
  task: TowerTask,
  onProgress: (share: number) => void,
): Promise<{ verdict: MeasuredVerdict; graph: LightModel }> {
  const reference = await run(task.model, undefined, task.pictures);
  onProgress(PROGRESS.calibrated / 2);
  const { tower, groups } = await calibrated(task, reference);
  if (groups.length === 0) throw new Error('none of its linear layers works on tokens in float32');
  const judge = new Judge(task, tower, reference);
  const between =
    (from: number, to: number) =>
    (share: number): void =>
      onProgress(from + share * (to - from));
  const tryAll = async (rotated: boolean, onShare: (share: number) => void): Promise<Trial> => {
    const quantised: QuantisedGroup[] = [];
    for (const group of groups) {
      onShare(quantised.length / groups.length);
      quantised.push(await quantiseGroup(tower, group, rotated));
    }
    return judge.try(quantised);
  };

  let trial = await tryAll(false, between(PROGRESS.calibrated, PROGRESS.smoothed));
  const isFaster = (): boolean => trial.speedup >= (task.minSpeedup ?? MIN_SPEEDUP);
  // Each later form is slower than the one before.
  const needsMoreCare = (): boolean => isFaster() && !meets(trial.cosines, COMFORTABLE);
  const wasFaster = isFaster();
  if (needsMoreCare()) trial = await tryAll(true, between(PROGRESS.smoothed, PROGRESS.rotated));
  if (needsMoreCare()) trial = await withoutWorstLayers(judge, trial, between(PROGRESS.rotated, PROGRESS.ranked));
  let outcome: MeasuredVerdict['outcome'] = isFaster() ? 'accepted' : 'slower';
  if (wasFaster && !meets(trial.cosines, REQUIRED)) outcome = 'different';
  const verdict = {
    outcome,
    layers: groups.flatMap(({ layers }) => layers).length,
    eightBitLayers: trial.groups.flatMap(({ layers }) => layers).length,
    speedup: trial.speedup,
    framesCompared: trial.cosines.length,
    cosines: trial.cosines,
  };
  return { verdict, graph: judge.graphWith(trial.groups) };
}

/** Saves the verdict, and the tower if that is accepted. It throws only for a fault of the computer, such as a full disk. */
export async function makeTower(task: TowerTask, onProgress: (share: number) => void = () => {}): Promise<Verdict> {
  let verdict: Verdict;
  let file: Uint8Array | undefined;
  try {
    const best = await bestTower(task, onProgress);
    verdict = best.verdict;
    if (verdict.outcome === 'accepted') file = encodeModel(await selfContained(best.graph));
  } catch (error) {
    if (codeOf(error) === 'runtime-missing' || OUT_OF_MEMORY.test(messageOf(error))) throw error;
    // The wrapping would advise correcting a model that works in float32.
    verdict = { outcome: 'unsupported', cause: messageOf((error as Error).cause ?? error) };
  }
  if (file) await writeFileAtomically(towerPathIn(task.folder), file);
  await saveVerdict(task.folder, verdict);
  return verdict;
}
