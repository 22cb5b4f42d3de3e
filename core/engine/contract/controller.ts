import { z } from 'zod';

const widthSchema = z.int().min(1).max(200);

export const controllerSettingsSchema = z
  .strictObject({
    /** R: above this proximity ratio the warm start is abandoned. */
    fallbackRatio: z.number().positive().max(100),
    /** T: above this ratio the beam widens, and at or below it the beam narrows. */
    escalationThreshold: z.number().positive().max(100),
    stepUp: z.int().min(1).max(64),
    stepDown: z.int().min(1).max(64),
    minWidth: widthSchema,
    maxWidth: widthSchema,
    initialWidth: widthSchema,
  })
  .refine((settings) => settings.escalationThreshold <= settings.fallbackRatio, 'T cannot be above R')
  .refine(
    ({ minWidth, initialWidth, maxWidth }) => minWidth <= initialWidth && initialWidth <= maxWidth,
    'The first width must lie between the clamps',
  );
export type ControllerSettings = z.infer<typeof controllerSettingsSchema>;

export interface Insertion {
  /** Counts every insertion since the totals began, so a jump marks insertions that were thinned out. */
  sequence: number;
  /** For `locateFrame`. */
  frameId: number;
  thread: number;
  /** The proximity ratio. Null where there was no cache to compare with. */
  ratio: number | null;
  /** The controller's width for a warm start, and the full width otherwise. */
  width: number;
  /** The candidates that its search kept, which is a share of the width. 0 if it rode, and made no search. */
  beam: number;
  /** It was so like the frame before that it started from there alone, and skipped the upper layers. */
  followed: boolean;
  /** `cut` is the first insertion of a segment. */
  action: 'contract' | 'escalate' | 'fallback' | 'cut';
  distances: number;
}

/** Totals cover every insertion since the library was opened or last rebuilt, thinned or not. */
export interface ControllerState {
  settings: ControllerSettings;
  defaults: ControllerSettings;
  threads: number;
  counts: Record<Insertion['action'], number>;
  warmStartRate: number;
  /** The share of all insertions that followed the frame before. */
  followRate: number;
  /** These two are over the warm starts. */
  meanWidth: number;
  meanBeam: number;
  /** While inserting: time spent waiting for frames is left out. */
  insertsPerSecond: number;
  /** An estimate, from 0 to 1: the distances computed, against what this stream's full-width insertions cost. */
  distancesSaved: number;
  /** The last bin also holds every larger ratio. `fitted` is the Erlang(2) model's expected count for each bin. */
  histogram: { binWidth: number; counts: number[]; fitted: number[] | null };
  tail: { zeroMass: number; scale: number } | null;
  rebuild: { done: number; total: number } | null;
  /** From `controller`, the latest ones. In an event, those since the last event: a bounded, unbroken run. */
  insertions: Insertion[];
}

export interface CalibrationReport {
  settings: ControllerSettings;
  targetRecall: number;
  measuredRecall: number;
  reached: boolean;
  meanWidth: number;
  predictedWidth: number;
  warmStartRate: number;
  predictedWarmStartRate: number;
}
