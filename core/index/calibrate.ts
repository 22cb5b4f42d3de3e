// Chooses controller settings for a target recall from a sample of the stream, and then checks the choice.
import { ReelseekError } from '../base/errors.ts';
import { type Hit, rerank, shortlistSize } from './hits.ts';
import type { Bits } from './layout.ts';
import { DEFAULT_SETTINGS, type IndexSettings } from './settings.ts';
import { StreamIndex } from './stream-index.ts';
import { fitTail, type TailModel, thresholdsFor } from './theory/erlang.ts';
import { fitSurface, GRID, type Surface, thresholdForWidth, widthOn } from './theory/surface.ts';
import { driftBalance, expectedWidth, meanDrift, warmStartRate } from './theory/width.ts';
import { ratiosIn, summarise, type TraceSummary } from './trace-summary.ts';

export interface Calibration {
  settings: IndexSettings;
  targetRecall: number;
  /** Of the chosen settings, on queries that played no part in choosing them. */
  measuredRecall: number;
  reached: boolean;
  meanWidth: number;
  predictedWidth: number;
  warmStartRate: number;
  predictedWarmStartRate: number;
}

type Trial = TraceSummary & { settings: IndexSettings; recall: number; freshRecall: number; tail: TailModel | null };
type Try = (settings: Partial<IndexSettings>) => Promise<Trial>;

const K = 10;
const BATCH = 5000;
const QUERIES = 300;
const FEWEST_FRAMES = 100;
/** So that a sum's rounding does not leave a perfect recall just under 1. */
const RECALL_DIGITS = 6;
/** The shares of moving frames that may fall back, and that may widen the beam. */
const BUDGETS = { fallback: 0.1, escalation: 0.25 };
/** The R² from which the surface predicts a width. A power law fits badly where widths jump from floor to ceiling. */
const GOOD_FIT = 0.9;
/** Tried in turn when no point of the grid reaches the recall. */
const WIDER = [16, 32, 64, 128, 200];

function trialsOn(vectors: Float32Array, dimension: number, bits: Bits): Try {
  const count = vectors.length / dimension;
  const vectorOf = (id: number): Float32Array => vectors.subarray(id * dimension, (id + 1) * dimension);
  const queries = Math.min(count, 2 * QUERIES);
  const ids = Array.from({ length: queries }, (_, at) => Math.floor((at * count) / queries));
  const best = (id: number, hits: Hit[]): Hit[] => rerank(vectorOf(id), hits, vectorOf, K);
  let bars: number[] | undefined;

  return async (changes) => {
    const index = await StreamIndex.create({ dimension, bits, capacity: count, settings: changes });
    const traces = [];
    for (let row = 0; row < count; row += BATCH)
      traces.push(index.insert(vectors.subarray(row * dimension, (row + BATCH) * dimension)).trace);
    const k = shortlistSize(K);
    const tenth = (bars ??= ids.map((id) => best(id, index.scan(vectorOf(id), { k })).at(-1)!.score - 1e-6));
    const found = ids.map(
      (id, at) => best(id, index.search(vectorOf(id), { k })).filter(({ score }) => score >= tenth[at]!).length / K,
    );
    const meanOfHalf = (half: number): number =>
      found.filter((_, at) => at % 2 === half).reduce((sum, x, _, all) => sum + x / all.length, 0);
    await index.close();
    const recall = Number(meanOfHalf(0).toFixed(RECALL_DIGITS));
    const freshRecall = Number(meanOfHalf(1).toFixed(RECALL_DIGITS));
    return { ...summarise(traces), settings: index.settings, recall, freshRecall, tail: fitTail(ratiosIn(traces)) };
  };
}

/** Model 1: the narrowest mean width from which every trial reached the recall. */
function widthNeeded(trials: Trial[], recall: number): number | undefined {
  const widest = trials.toSorted((a, b) => b.meanWidth - a.meanWidth);
  const failing = widest.findIndex((trial) => trial.recall < recall);
  return widest.slice(0, failing < 0 ? undefined : failing).at(-1)?.meanWidth;
}

/** The points of the iso-recall line, one for each pair of steps. Those whose T is nearest the tail budget's come first. */
function onIsoRecallLine(
  surface: Surface,
  width: number,
  base: Pick<IndexSettings, 'fallbackRatio' | 'escalationThreshold'>,
): Partial<IndexSettings>[] {
  const points = GRID.steps.map((steps) => {
    const threshold = thresholdForWidth(surface, driftBalance(steps), width);
    return {
      ...base,
      ...steps,
      escalationThreshold: Math.max(0.1, Math.min(base.fallbackRatio, Number(threshold.toFixed(2)))),
    };
  });
  const offset = ({ escalationThreshold }: typeof base): number =>
    Math.abs(escalationThreshold - base.escalationThreshold);
  return points.filter((point) => Number.isFinite(offset(point))).toSorted((a, b) => offset(a) - offset(b));
}

/** Where the surface does not apply: by the balance law the width either stays at its ceiling or decays between cold starts. */
function widthByDrift({ settings, escalationRate, warmStartRate: warm }: Trial): number {
  if (meanDrift(escalationRate / warm, settings) >= 0) return settings.maxWidth;
  return expectedWidth(Math.max(1, warm / (1 - warm)), settings);
}

/** `vectors` are unit vectors in the order of the stream. Recall is recall@10 for the stream's own frames, at efSearch 128. */
export async function calibrate(
  vectors: Float32Array,
  dimension: number,
  recall: number,
  bits: Bits = 8,
): Promise<Calibration> {
  if (vectors.length < FEWEST_FRAMES * dimension) {
    const have = vectors.length / dimension;
    throw new ReelseekError(
      'too-few-frames',
      `Calibration needs ${FEWEST_FRAMES} frames, and there are ${have}. Index more footage first.`,
    );
  }
  const attempt = trialsOn(vectors, dimension, bits);
  const { tail } = await attempt({});
  const thresholds = tail ? thresholdsFor(BUDGETS, tail.scale) : DEFAULT_SETTINGS;
  const tidy = (ratio: number): number => Math.min(100, Math.max(0.1, Number(ratio.toFixed(2))));
  const base = {
    fallbackRatio: tidy(thresholds.fallbackRatio),
    escalationThreshold: tidy(thresholds.escalationThreshold),
  };

  const grid: Trial[] = [];
  for (const steps of GRID.steps) {
    for (const threshold of GRID.thresholds)
      grid.push(await attempt({ ...base, ...steps, escalationThreshold: tidy((threshold * base.fallbackRatio) / 2) }));
  }
  const surface = fitSurface(
    grid.map(({ settings, meanWidth }) => ({
      balance: driftBalance(settings),
      threshold: settings.escalationThreshold,
      width: meanWidth,
    })),
  );
  const needed = widthNeeded(grid, recall);
  const onLine = surface && needed ? onIsoRecallLine(surface, needed, base).slice(0, 1) : [];
  const wider = WIDER.map((width) => ({
    ...base,
    minWidth: width,
    initialWidth: Math.max(DEFAULT_SETTINGS.initialWidth, width),
    maxWidth: Math.max(DEFAULT_SETTINGS.maxWidth, width),
    fallbackWidth: Math.max(DEFAULT_SETTINGS.fallbackWidth, width),
  }));

  const candidates = [...onLine, base, ...wider];
  let chosen!: Trial;
  for (const candidate of candidates) {
    chosen = await attempt(candidate);
    if (chosen.freshRecall >= recall) break;
  }
  const { settings, freshRecall } = chosen;
  const onSurface = surface && surface.rSquared >= GOOD_FIT && settings.minWidth === DEFAULT_SETTINGS.minWidth;
  return {
    settings,
    targetRecall: recall,
    measuredRecall: freshRecall,
    reached: freshRecall >= recall,
    meanWidth: chosen.meanWidth || 0,
    predictedWidth:
      (onSurface ? widthOn(surface, driftBalance(settings), settings.escalationThreshold) : widthByDrift(chosen)) || 0,
    warmStartRate: chosen.warmStartRate,
    predictedWarmStartRate: tail ? warmStartRate(tail, settings.fallbackRatio, 1 / chosen.cutRate) : 0,
  };
}
